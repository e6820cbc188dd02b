//! Scenes as TikZ. The file compiles alone, and can also be `\input` into a document that loads TikZ.

use glam::DVec2;

use super::{POINTS_PER_PIXEL, short};
use crate::notation;
use crate::scene::{Item, Rgba, Scene, outline};

const SYMBOLS: &str = "− - × \\times · \\cdot ≤ \\le ≥ \\ge ≈ \\approx ≠ \\ne ± \\pm ∞ \\infty → \\to √ \\surd < < > > | | \\ \\backslash \
    { \\{ } \\} α \\alpha β \\beta γ \\gamma δ \\delta ε \\varepsilon ζ \\zeta η \\eta θ \\theta κ \\kappa λ \\lambda μ \\mu ν \\nu \
    ξ \\xi π \\pi ρ \\rho σ \\sigma τ \\tau φ \\varphi χ \\chi ψ \\psi ω \\omega Δ \\Delta Σ \\Sigma Ω \\Omega ° ^\\circ";

/// Text that TeX sets as it stands, with no character left to act as a command.
fn escape(text: &str) -> String {
    let symbols: Vec<&str> = SYMBOLS.split_whitespace().collect();
    let escaped =
        text.chars().map(|c| match (c, notation::script(c), symbols.chunks(2).find(|pair| pair[0].starts_with(c))) {
            (_, Some((place, plain)), _) => format!("${{}}{place}{{{plain}}}$"),
            (_, _, Some(pair)) => format!("${}$", pair[1]),
            ('#' | '$' | '%' | '&' | '_', ..) => format!("\\{c}"),
            ('^' | '~' | '"' | '`', ..) => format!("\\texttt{{\\char{}}}", u32::from(c)),
            ('-', ..) => "{-}".into(),
            (' '..='~' | '…' | '–' | '—' | '‘' | '’' | '“' | '”', ..) => c.into(),
            ('À'..='ÿ', ..) if !"ÐÞðþ÷".contains(c) => c.into(),
            _ if c.is_control() => String::new(),
            // Engines without Unicode show the code point.
            _ => format!("\\ifdefined\\Umathcode\\char{} \\else[U+{:04X}]\\fi{{}}", u32::from(c), u32::from(c)),
        });
    escaped.collect()
}

fn points(length: f64) -> f64 {
    short(length * POINTS_PER_PIXEL)
}

fn at(point: DVec2) -> String {
    format!("({},{})", points(point.x), points(point.y))
}

fn path(corners: impl Iterator<Item = DVec2>, closed: bool) -> String {
    let corners: Vec<String> = corners.map(at).chain(closed.then(|| "cycle".into())).collect();
    corners.chunks(6).map(|line| line.join("--")).collect::<Vec<_>>().join("--\n  ")
}

fn paint(key: &str, [red, green, blue, alpha]: Rgba) -> String {
    let opacity = if alpha < 255 { format!(", opacity={:.3}", f64::from(alpha) / 255.0) } else { String::new() };
    format!("{key}={{rgb,255:red,{red};green,{green};blue,{blue}}}{opacity}")
}

fn command(item: &Item) -> String {
    match item {
        Item::Line { points: corners, closed, pen } => {
            let dashes = pen
                .dashes()
                .map(|[dash, gap]| format!(", dash pattern=on {}bp off {}bp", points(dash), points(gap)))
                .unwrap_or_default();
            format!(
                "\\path[{}, line width={}bp{dashes}] {};",
                paint("draw", pen.colour),
                points(pen.width),
                path(corners.iter().copied(), *closed)
            )
        }
        Item::Area { pieces, colour } => {
            format!(
                "\\path[{}] {};",
                paint("fill", *colour),
                pieces.iter().map(|piece| path(outline(piece), true)).collect::<Vec<_>>().join("\n  ")
            )
        }
        Item::Disc { centre, radius, colour } => {
            format!("\\path[{}] {} circle[radius={}bp];", paint("fill", *colour), at(*centre), points(*radius))
        }
        Item::Text { text, anchor, align, size, colour } => {
            let side = ["base west", "base", "base east"][(align * 2.0) as usize];
            format!(
                "\\node[anchor={side}, scale={:.3}, {}] at {} {{{}}};",
                points(*size) / 10.0,
                paint("text", *colour),
                at(*anchor),
                escape(text)
            )
        }
        Item::Kept { shape, mapping } => shape.items(*mapping).iter().map(command).collect::<Vec<_>>().join("\n"),
        // TeX has no rasters of its own, and little memory.
        Item::Field(layer) => {
            let cell = |([low, high], colour): ([DVec2; 2], Rgba)| {
                format!("\\path[{}] {} rectangle {};", paint("fill", colour), at(low), at(high))
            };
            layer
                .cells((layer.extent.max_element() / 100.0).max(3.0))
                .into_iter()
                .map(cell)
                .collect::<Vec<_>>()
                .join("\n")
        }
    }
}

pub fn encode(scene: &Scene) -> String {
    let corner = DVec2::from(scene.size.map(f64::from));
    let mut lines = vec![
        "% Compile this file alone, or \\input it into a document that loads tikz.".into(),
        "\\ifdefined\\tikzpicture\\def\\acnodeend{}\\else".into(),
        "\\documentclass{article}\\usepackage{tikz}".into(),
        format!("\\usepackage[papersize={{{}bp,{}bp}},margin=0pt]{{geometry}}", points(corner.x), points(corner.y)),
        "\\pagestyle{empty}\\topskip=0pt\\parindent=0pt\\def\\acnodeend{\\end{document}}\\begin{document}\\fi".into(),
        "\\begin{tikzpicture}[x=1bp, y=-1bp, line cap=round, line join=round, inner sep=0pt, font=\\sffamily\\fontsize{10}{12}\\selectfont]".into(),
        format!("\\useasboundingbox (0,0) rectangle {};", at(corner)),
    ];
    lines.extend(
        scene.background.map(|colour| format!("\\path[{}] (0,0) rectangle {};", paint("fill", colour), at(corner))),
    );
    for pane in &scene.panes {
        lines.push(format!(
            "\\begin{{scope}}[xshift={}bp]\\clip (0,0) rectangle {};",
            points(pane.left.into()),
            at(corner.with_x(pane.width.into()))
        ));
        lines.extend(pane.items.iter().map(command).chain(["\\end{scope}".into()]));
    }
    lines.join("\n") + "\n\\end{tikzpicture}%\n\\acnodeend\n"
}
