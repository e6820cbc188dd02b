// Triangles of one colour.

@vertex
fn vertex(@location(0) point: vec2<f32>) -> @builtin(position) vec4<f32> {
    return clip_position(on_screen(point));
}

@fragment
fn fragment() -> @location(0) vec4<f32> {
    return for_target(draw.colour);
}
