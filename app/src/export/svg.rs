//! Scenes as SVG.

use glam::DVec2;

use super::short;
use crate::scene::{Item, Rgba, Scene, outline};

fn paint(attribute: &str, [red, green, blue, alpha]: Rgba) -> String {
    let opacity =
        if alpha < 255 { format!(r#" {attribute}-opacity="{:.3}""#, f64::from(alpha) / 255.0) } else { String::new() };
    format!(r##"{attribute}="#{red:02x}{green:02x}{blue:02x}"{opacity}"##)
}

fn path(points: impl Iterator<Item = DVec2>, closed: bool) -> String {
    let pairs: Vec<String> = points.map(|point| format!("{} {}", short(point.x), short(point.y))).collect();
    format!("M{}{}", pairs.join(" "), if closed { "Z" } else { "" })
}

fn escape(text: &str) -> String {
    let allowed = |c: &char| !c.is_control() && !matches!(c, '\u{FFFE}' | '\u{FFFF}');
    text.chars().filter(allowed).collect::<String>().replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn element(item: &Item) -> String {
    match item {
        Item::Line { points, closed, pen } => {
            let dashes = pen
                .dashes()
                .map(|[dash, gap]| format!(r#" stroke-dasharray="{} {}""#, short(dash), short(gap)))
                .unwrap_or_default();
            format!(
                r#"<path d="{}" {} stroke-width="{}"{dashes}/>"#,
                path(points.iter().copied(), *closed),
                paint("stroke", pen.colour),
                short(pen.width)
            )
        }
        Item::Area { pieces, colour } => {
            format!(
                r#"<path d="{}" {}/>"#,
                pieces.iter().map(|piece| path(outline(piece), true)).collect::<String>(),
                paint("fill", *colour)
            )
        }
        Item::Disc { centre, radius, colour } => {
            format!(
                r#"<circle cx="{}" cy="{}" r="{}" {}/>"#,
                short(centre.x),
                short(centre.y),
                short(*radius),
                paint("fill", *colour)
            )
        }
        Item::Text { text, anchor, align, size, colour } => {
            let side = ["start", "middle", "end"][(align * 2.0) as usize];
            let place = format!(r#"x="{}" y="{}" text-anchor="{side}""#, short(anchor.x), short(anchor.y));
            format!(r#"<text {place} font-size="{}" {}>{}</text>"#, short(*size), paint("fill", *colour), escape(text))
        }
    }
}

pub fn encode(scene: &Scene) -> String {
    let [width, height] = scene.size;
    let mut lines = vec![
        r#"<?xml version="1.0" encoding="UTF-8"?>"#.into(),
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" fill="none""#
        ),
        r#"  stroke-linecap="round" stroke-linejoin="round" font-family="Ubuntu, Helvetica, Arial, sans-serif">"#
            .into(),
    ];
    lines.extend(
        scene
            .background
            .map(|colour| format!(r#"<rect width="{width}" height="{height}" {}/>"#, paint("fill", colour))),
    );
    for pane in &scene.panes {
        lines.push(format!(r#"<svg x="{}" width="{}" height="{height}">"#, pane.left, pane.width));
        lines.extend(pane.items.iter().map(element).chain(["</svg>".into()]));
    }
    lines.join("\n") + "\n</svg>\n"
}
