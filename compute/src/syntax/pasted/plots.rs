//! The table of calls that draw, or that change how a picture is shown.

use super::language::Language::{self, *};
use super::tree::Node;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Plot {
    /// Graphs, or whatever else the arguments of a call named `plot` turn out to be.
    General,
    /// A graph on logarithmic axes.
    Logarithmic,
    /// It may make an axis logarithmic.
    Scale,
    /// A graph or an implicit curve, by the number of variables.
    Easy,
    /// Equations and regions.
    Implicit,
    Contour,
    FilledContour,
    Parametric,
    Polar,
    /// PARI's, with the range first.
    Pari,
    Points,
    Circle,
    /// It combines pictures, or only has options.
    Show,
    /// It sets the range of one axis.
    Limits(usize),
    /// It sets the ranges of both.
    Axis,
    /// Of a JavaScript library, whose arguments are objects.
    Web,
    Space,
    /// It draws something else than a curve.
    Other,
}

impl Plot {
    /// Whether a call of it is meant to give a curve.
    pub fn draws(self) -> bool {
        !matches!(self, Self::Show | Self::Scale | Self::Limits(_) | Self::Axis | Self::Other)
    }
}

/// What a call does, and the language that its name gives away.
pub fn lookup(name: &str) -> Option<(Plot, Language)> {
    Some(match name.trim_end_matches('!') {
        "plot" | "lines" => (Plot::General, Unknown),
        "Plot" => (Plot::General, Mathematica),
        "fplot" => (Plot::General, Matlab),
        "plot2d" | "wxplot2d" | "explicit" => (Plot::General, Maxima),
        "FunctionGraph" | "get_graph" => (Plot::General, Python),
        "LogPlot" | "LogLogPlot" | "LogLinearPlot" => (Plot::Logarithmic, Mathematica),
        "semilogx" | "semilogy" | "loglog" => (Plot::Logarithmic, Unknown),
        "xscale" | "yscale" | "set_xscale" | "set_yscale" => (Plot::Scale, Unknown),
        "ezplot" => (Plot::Easy, Matlab),
        "RegionPlot" | "ImplicitPlot" | "ImplicitRegion" => (Plot::Implicit, Mathematica),
        "plot_implicit" | "ImplicitFunction" | "plot_implicit_curve" => (Plot::Implicit, Python),
        "implicit_plot" | "region_plot" => (Plot::Implicit, Unknown),
        "implicitplot" | "inequal" | "plot_real_curve" => (Plot::Implicit, Maple),
        "fimplicit" => (Plot::Implicit, Matlab),
        "implicit" | "region" | "wximplicit_plot" => (Plot::Implicit, Maxima),
        "ImplicitCurve" => (Plot::Implicit, GeoGebra),
        "ContourPlot" => (Plot::Contour, Mathematica),
        "contour" | "contour_plot" => (Plot::Contour, Unknown),
        "contourplot" => (Plot::Contour, Maple),
        "fcontour" | "ezcontour" => (Plot::Contour, Matlab),
        "contourf" => (Plot::FilledContour, Unknown),
        "ParametricPlot" => (Plot::Parametric, Mathematica),
        "plot_parametric" | "ParametricFunction" | "ParametricCurve" => (Plot::Parametric, Python),
        "plot_parametric_curve" | "get_parametric_curve" => (Plot::Parametric, Python),
        "parametric_plot" => (Plot::Parametric, Sage),
        "parametric" => (Plot::Parametric, Maxima),
        "CurveCartesian" => (Plot::Parametric, GeoGebra),
        "PolarPlot" => (Plot::Polar, Mathematica),
        "plot_polar" | "plot_polar_graph" => (Plot::Polar, Python),
        "polar_plot" => (Plot::Polar, Sage),
        "polar" | "polarplot" => (Plot::Polar, Unknown),
        "ezpolar" | "fpolarplot" => (Plot::Polar, Matlab),
        "ploth" | "psploth" | "plothexport" => (Plot::Pari, Pari),
        "scatter" | "point" | "points" | "point2d" | "list_plot" | "pointplot" => (Plot::Points, Unknown),
        "Circle" => (Plot::Circle, GeoGebra),
        "circle" => (Plot::Circle, Unknown),
        "functionPlot" | "initBoard" | "create" => (Plot::Web, JavaScript),
        "ListPlot" => (Plot::Points, Mathematica),
        "Show" => (Plot::Show, Mathematica),
        "draw2d" | "wxdraw2d" | "gr2d" => (Plot::Show, Maxima),
        "show" | "display" | "draw" | "set" | "Axes" | "NumberPlane" | "subplot" | "subplots" | "add_subplot"
        | "axes" | "polaraxes" | "PolarAxis" | "add_axes" | "gca" | "Axis" => (Plot::Show, Unknown),
        "xlim" | "xlims" | "set_xlim" => (Plot::Limits(0), Unknown),
        "ylim" | "ylims" | "set_ylim" => (Plot::Limits(1), Unknown),
        "axis" => (Plot::Axis, Unknown),
        "Plot3D" | "ContourPlot3D" | "ParametricPlot3D" | "RegionPlot3D" => (Plot::Space, Mathematica),
        "plot3d" | "plot3" | "implicit_plot3d" | "implicitplot3d" | "parametric_plot3d" | "fimplicit3" | "fplot3"
        | "fsurf" | "surf" | "plot_surface" | "draw3d" | "spacecurve" => (Plot::Space, Unknown),
        "Graphics" | "ListLinePlot" | "DensityPlot" | "StreamPlot" | "VectorPlot" => (Plot::Other, Mathematica),
        "fill" | "fill_between" | "imshow" | "pcolormesh" | "quiver" | "streamplot" | "add_patch" | "axhline"
        | "axvline" | "xline" | "yline" | "hline" | "vline" | "line" | "arrow" | "polygon" | "text" | "textplot"
        | "heatmap" | "bar" | "hist" | "get_area" | "Dot" | "plot_vector_field" => (Plot::Other, Unknown),
        _ => return None,
    })
}

pub fn draws(name: &str) -> bool {
    lookup(name).is_some_and(|(plot, _)| plot.draws())
}

/// Whether a call that draws is written in it.
pub fn is_inside(node: &Node) -> bool {
    node.any(&|part| part.called().is_some_and(draws))
}
