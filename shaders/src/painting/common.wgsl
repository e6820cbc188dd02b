// What the three ways of painting share. Positions are pixels of the screen, and colours are premultiplied and gamma-encoded.

struct Draw {
    // From the coordinates of the buffer to the screen.
    scale: vec2<f32>,
    offset: vec2<f32>,
    colour: vec4<f32>,
    // For a field, that of its negative side.
    other_colour: vec4<f32>,
    screen: vec2<f32>,
    // For a stroke, the lengths of a dash and of a gap, or zeros. For a field, the octaves of its usual size and between its lines.
    lengths: vec2<f32>,
    width: f32,
    // 1 if the target expects linear colours.
    is_linear: f32,
}

@group(0) @binding(0) var<uniform> draw: Draw;

fn on_screen(point: vec2<f32>) -> vec2<f32> {
    return point * draw.scale + draw.offset;
}

fn clip_position(pixel: vec2<f32>) -> vec4<f32> {
    return vec4<f32>((2.0 * pixel / draw.screen - 1.0) * vec2<f32>(1.0, -1.0), 0.0, 1.0);
}

fn for_target(colour: vec4<f32>) -> vec4<f32> {
    let linear = select(pow((colour.rgb + 0.055) / 1.055, vec3<f32>(2.4)), colour.rgb / 12.92, colour.rgb < vec3<f32>(0.04045));
    return vec4<f32>(mix(colour.rgb, linear, draw.is_linear), colour.a);
}
