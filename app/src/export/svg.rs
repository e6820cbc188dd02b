//! Scenes as SVG.
//!
//! Qt's renderer, which many viewers use, skips a nested `<svg>` and ignores clipping paths. So a pane is a group, and
//! its shapes are cut to it here.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use glam::DVec2;

use super::short;
use crate::scene::{Item, Pane, Rgba, Scene, clip, font, outline};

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
        Item::Kept { shape, mapping } => shape.items(*mapping).iter().map(element).collect::<Vec<_>>().join("\n"),
        Item::Field(layer) => {
            let (file, size) = (super::png::of_raster(&layer.raster(1.0)), layer.extent);
            let source = format!("data:image/png;base64,{}", STANDARD.encode(file));
            let link = format!(r#"xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="{source}""#);
            format!(r#"<image width="{}" height="{}" preserveAspectRatio="none" {link}/>"#, size.x, size.y)
        }
    }
}

/// What is left of an item in a pane of this width. A disc or a text across its side stays whole.
fn cut(item: &Item, width: f64) -> Vec<Item> {
    let touches = |left: f64, right: f64| right > 0.0 && left < width;
    match item {
        Item::Line { points, pen, .. } if points.iter().any(|point| !(0.0..=width).contains(&point.x)) => {
            let pieces = clip::line(points, [DVec2::new(0.0, f64::MIN), DVec2::new(width, f64::MAX)]);
            pieces.into_iter().map(|points| Item::Line { points, closed: false, pen: *pen }).collect()
        }
        Item::Area { pieces, colour } => {
            let pieces = pieces.iter().map(|piece| piece.each_ref().map(|side| clip::border(side, width)));
            vec![Item::Area { pieces: pieces.collect(), colour: *colour }]
        }
        Item::Kept { shape, mapping } => shape.items(*mapping).iter().flat_map(|item| cut(item, width)).collect(),
        Item::Disc { centre, radius, .. } if !touches(centre.x - radius, centre.x + radius) => Vec::new(),
        Item::Text { text, anchor, align, size, .. } => {
            let length = font::width(text, *size);
            let left = anchor.x - align * length;
            touches(left, left + length).then(|| item.clone()).into_iter().collect()
        }
        _ => vec![item.clone()],
    }
}

/// The elements of a pane that shares the scene with another.
fn column(Pane { left, width, items }: &Pane, height: u32) -> Vec<String> {
    let mut lines = vec![
        format!(r#"<defs><clipPath id="pane{left}"><rect width="{width}" height="{height}"/></clipPath></defs>"#),
        format!(r#"<g transform="translate({left})" clip-path="url(#pane{left})">"#),
    ];
    lines.extend(items.iter().flat_map(|item| cut(item, f64::from(*width))).map(|item| element(&item)));
    lines.push("</g>".into());
    lines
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
        if pane.width == width {
            lines.extend(pane.items.iter().map(element));
        } else {
            lines.extend(column(pane, height));
        }
    }
    lines.join("\n") + "\n</svg>\n"
}
