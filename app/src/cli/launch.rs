//! `acnode` without a command: the window.

use std::path::PathBuf;

use acnode_compute::{Context, Formula};

use crate::commands::arguments::Common;
use crate::commands::line::Window;
use crate::document::{Document, Opened};
use crate::error::{Error, Result};
use crate::rows::Rows;
use crate::window::{self, Launch};

pub fn window(arguments: &Window, common: &Common) -> Result<()> {
    // A file manager passes a document as a bare argument.
    let is_graph = |path: &PathBuf| {
        path.extension()
            .is_some_and(|extension| ["ggb", "json", "png", "svg", "pdf"].iter().any(|known| extension == *known))
    };
    let bare = arguments
        .source
        .equation
        .as_ref()
        .map(PathBuf::from)
        .filter(|path| Document::is_meant(path, "") || is_graph(path));
    let file = arguments.source.file.clone().or(bare);
    let mut opened = match (&file, &arguments.source.equation) {
        (Some(path), _) => Some(Opened::read(path)?),
        (None, Some(equation)) => Some(Opened::equation(equation)),
        (None, None) => arguments.demo.then(|| Document::parse(acnode_assets::DEMO)).transpose()?.map(Opened::from),
    };
    if let Some(slides) = opened.as_mut().map(|opened| &mut opened.document.slides) {
        let formulas: Vec<Formula> = slides
            .iter()
            .flat_map(|slide| &slide.curves)
            .filter_map(|curve| common.formula(&curve.equation).ok())
            .collect();
        let values = common.values(&formulas);
        slides.iter_mut().for_each(|slide| Rows::assign(slide, &values));
    }
    if cfg!(all(unix, not(target_os = "macos")))
        && ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
            .iter()
            .all(|name| std::env::var_os(name).is_none_or(|value| value.is_empty()))
    {
        return Err(Error::Failed(
            "there is no display for the window\nhint: `acnode render EQUATION -o curve.png` needs none".into(),
        ));
    }
    window::open(Launch {
        opened,
        present: arguments.demo,
        context: Context::for_window(common.backend.into()),
        threads: common.threads(),
        ..Launch::for_user()
    })
}
