//! The UI thread's own work and the memory of the window, measured without a screen.

use std::time::Instant;

use eframe::egui;

use super::{App, Launch};
use crate::document::Document;
use crate::error::Result;

pub struct Measured {
    /// The milliseconds of each frame, from input to triangles.
    pub frames: Vec<f64>,
    /// The resident mebibytes after a tenth of the edits and after all, where the system tells them.
    pub memory: Option<[f64; 2]>,
}

fn resident() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}

/// Goes through the gallery at 1920 x 1080, editing and panning, and waits for each proved picture.
pub fn measure(edits: usize, threads: usize) -> Result<Measured> {
    let (egui, gallery) = (egui::Context::default(), Document::parse(acnode_assets::GALLERY)?.slides);
    let mut app = App::new(&egui, Launch { home: None, threads, ..Launch::for_user() });
    let (mut frames, mut early) = (Vec::with_capacity(3 * edits), None);
    for edit in 0..edits {
        let (entry, slide) = (&gallery[edit % gallery.len()], app.editor.slide_mut());
        (slide.curves, slide.parameters, slide.view) =
            (entry.curves.clone(), entry.parameters.clone(), entry.view.clone().or(Some(Default::default())));
        slide.curves[0].equation += &format!(" + {}/1000", edit / gallery.len());
        for frame in 0..3 {
            if frame == 1 {
                app.navigation.pan(app.editor.slide_mut(), glam::DVec2::new(17.0, -11.0));
            }
            let screen = egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1920.0, 1080.0));
            let (input, start) = (
                egui::RawInput { screen_rect: Some(screen), time: Some(frames.len() as f64), ..Default::default() },
                Instant::now(),
            );
            let mut output = egui.run_ui(input, |ui| app.show(ui));
            std::hint::black_box(egui.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point));
            frames.push(start.elapsed().as_secs_f64() * 1000.0);
            output.textures_delta.clear();
            while app.jobs.running() > 0 {
                std::thread::sleep(std::time::Duration::from_micros(200));
            }
        }
        early = early.or((edit >= edits / 10).then(resident));
    }
    Ok(Measured { frames, memory: early.flatten().zip(resident()).map(Into::into) })
}
