// Polylines with round joins, caps and dashes. An instance is one segment, and knows the points before and after it.
//
// A pixel's coverage comes from its distance to the line. It is painted only by the segment that is nearest to it among
// neighbours, so overlaps do not thicken the edge, however short the segments are.

// In the place of a point's length along the line: there is no point, or it is only the neighbour across a closed line's seam.
const NONE = -1.0;
// Pixels by which neighbours overlap, so that rounding leaves no crack.
const OVERLAP = 0.001;

struct Segment {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat) ends: vec4<f32>,
    @location(1) @interpolate(flat) neighbours: vec4<f32>,
    // The lengths along the line of both ends, and of both neighbours.
    @location(2) @interpolate(flat) lengths: vec4<f32>,
}

fn direction(start: vec2<f32>, end: vec2<f32>) -> vec2<f32> {
    let way = end - start;
    return select(vec2<f32>(1.0, 0.0), way * inverseSqrt(max(dot(way, way), 1e-20)), dot(way, way) > 1e-20);
}

fn distance_to(pixel: vec2<f32>, start: vec2<f32>, end: vec2<f32>) -> f32 {
    let way = direction(start, end);
    return distance(pixel, start + way * clamp(dot(pixel - start, way), 0.0, distance(start, end)));
}

@vertex
fn vertex(
    @builtin(vertex_index) corner: u32,
    @location(0) before: vec3<f32>,
    @location(1) start: vec3<f32>,
    @location(2) end: vec3<f32>,
    @location(3) after: vec3<f32>,
) -> Segment {
    let ends = vec4<f32>(on_screen(start.xy), on_screen(end.xy));
    let way = direction(ends.xy, ends.zw) * (max(draw.width, 1.0) / 2.0 + 1.0);
    let pixel = select(ends.xy - way, ends.zw + way, corner >= 2u) + vec2<f32>(-way.y, way.x) * (f32(corner & 1u) * 2.0 - 1.0);
    let position = select(vec4<f32>(2.0, 2.0, 0.0, 1.0), clip_position(pixel), start.z >= 0.0 && end.z >= 0.0);
    let lengths = vec4<f32>(vec2<f32>(start.z, end.z) * sqrt(abs(draw.scale.x * draw.scale.y)), before.z, after.z);
    return Segment(position, ends, vec4<f32>(on_screen(before.xy), on_screen(after.xy)), lengths);
}

@fragment
fn fragment(segment: Segment) -> @location(0) vec4<f32> {
    let pixel = segment.position.xy;
    let start = segment.ends.xy;
    let end = segment.ends.zw;
    let along = dot(pixel - start, direction(start, end));
    let size = distance(start, end);
    var away = distance_to(pixel, start, end);

    // The wedge outside a joint belongs to the segment that ends there.
    let is_before = along < -OVERLAP || distance_to(pixel, segment.neighbours.xy, start) < away - OVERLAP;
    let is_past = along > size && dot(pixel - end, direction(end, segment.neighbours.zw)) > OVERLAP;
    let is_after = is_past || distance_to(pixel, end, segment.neighbours.zw) < away - OVERLAP;
    let is_mine = !(is_before && segment.lengths.z != NONE) && !(is_after && segment.lengths.w != NONE);

    let period = draw.lengths.x + draw.lengths.y;
    if period > 0.0 {
        let phase = mix(segment.lengths.x, segment.lengths.y, clamp(along / max(size, 1e-10), 0.0, 1.0)) % period;
        away = length(vec2<f32>(away, max(min(phase - draw.lengths.x, period - phase), 0.0)));
    }
    // A line thinner than a pixel is a paler one.
    let coverage = clamp(max(draw.width, 1.0) / 2.0 + 0.5 - away, 0.0, 1.0) * min(draw.width, 1.0);
    return for_target(draw.colour * select(0.0, coverage, is_mine));
}
