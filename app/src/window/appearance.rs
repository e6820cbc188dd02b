//! Fonts, spacing and the two themes.

use std::sync::Arc;

use eframe::egui::{self, Color32, CornerRadius, FontFamily, FontId, Stroke, TextStyle, vec2};

use eframe::epaint::text::{FallbackRequest, FontInsert, FontPriority, InsertFontFamily};

use super::paint::colour;
use super::store::ThemeChoice;
use crate::document::Colour;
use crate::scene::Theme;
use crate::text::font::{self, Face};

pub fn theme(egui: &egui::Context) -> Theme {
    if egui.theme() == egui::Theme::Dark { Theme::Dark } else { Theme::Light }
}

pub fn choose(egui: &egui::Context, choice: ThemeChoice) {
    egui.set_theme(
        [egui::ThemePreference::System, egui::ThemePreference::Light, egui::ThemePreference::Dark][choice as usize],
    );
}

pub fn install(egui: &egui::Context, choice: ThemeChoice) {
    let mut fonts = egui::FontDefinitions::empty();
    let data = |face: &Face| egui::FontData { index: face.index, ..egui::FontData::from_static(face.data) };
    fonts.font_data.extend(font::TEXT.iter().chain(&*font::MATH).map(|face| (face.name.clone(), Arc::new(data(face)))));
    fonts
        .families
        .extend(font::MATH.iter().map(|face| (FontFamily::Name(face.name.as_str().into()), vec![face.name.clone()])));
    let [text, code] = font::TEXT.each_ref().map(|face| face.name.clone());
    fonts.families.extend([
        (FontFamily::Proportional, vec![text.clone(), code.clone()]),
        (FontFamily::Monospace, vec![code, text]),
    ]);
    egui.set_fonts(fonts);
    egui.set_font_providers(vec![Arc::new(move |request: &FallbackRequest| {
        let first = request.cluster.chars().next()?;
        let face = Some(font::face_for(first)).filter(|face| face.glyph(first).is_some())?;
        let family = InsertFontFamily { family: request.family.clone(), priority: FontPriority::Lowest };
        Some(FontInsert { name: face.name.clone(), data: data(face), families: vec![family] })
    })]);
    egui.style_mut_of(egui::Theme::Light, |style| restyle(style, Theme::Light));
    egui.style_mut_of(egui::Theme::Dark, |style| restyle(style, Theme::Dark));
    egui.options_mut(|options| options.fallback_theme = egui::Theme::Light);
    choose(egui, choice);
}

/// Enlarges everything, once, on a very large monitor that reports no scale of its own.
pub fn suit_monitor(egui: &egui::Context) {
    let Some(monitor) = egui.input(|input| input.viewport().monitor_size) else { return };
    let first = egui
        .data_mut(|data| !std::mem::replace(data.get_temp_mut_or_default::<bool>(egui::Id::unique("suited")), true));
    if first && monitor.y >= 2000.0 && monitor.x >= 3000.0 {
        egui.set_zoom_factor(2.0);
        egui.send_viewport_cmd(egui::ViewportCommand::Maximized(true));
    }
}

fn restyle(style: &mut egui::Style, theme: Theme) {
    let sizes =
        [(TextStyle::Small, 12.5), (TextStyle::Body, 14.5), (TextStyle::Button, 14.5), (TextStyle::Heading, 20.0)];
    style.text_styles.extend(sizes.map(|(kind, size)| (kind, FontId::proportional(size))));
    style.text_styles.insert(TextStyle::Monospace, FontId::monospace(13.5));
    let spacing = &mut style.spacing;
    (spacing.item_spacing, spacing.button_padding, spacing.interact_size, spacing.indent) =
        (vec2(8.0, 6.0), vec2(8.0, 4.0), vec2(24.0, 24.0), 16.0);
    (spacing.icon_width, spacing.icon_width_inner, spacing.icon_spacing) = (16.0, 10.0, 6.0);
    style.interaction.selectable_labels = false;

    let [paper, panel, text, line, accent] =
        [theme.paper(), theme.panel(), theme.text(), theme.grid()[1], Colour::default().on(theme)].map(colour);
    let tint = |toward: Color32, share: f32| panel.lerp_to_gamma(toward, share);
    let visuals = &mut style.visuals;
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color, visuals.faint_bg_color) =
        (panel, panel, paper, tint(text, 0.04));
    (visuals.error_fg_color, visuals.weak_text_color) = (colour(theme.alarm()), Some(tint(text, 0.72)));
    (visuals.selection.bg_fill, visuals.selection.stroke) = (tint(accent, 0.22), Stroke::new(1.5, accent));
    (visuals.window_stroke, visuals.window_corner_radius, visuals.menu_corner_radius) =
        (Stroke::new(1.0, line), CornerRadius::same(10), CornerRadius::same(8));
    // A blinking cursor would keep an idle window awake.
    (visuals.text_cursor.blink, visuals.slider_trailing_fill) = (false, true);
    visuals.handle_shape = egui::style::HandleShape::Circle;
    let widgets = &mut visuals.widgets;
    for (state, share) in [
        (&mut widgets.noninteractive, 0.0),
        (&mut widgets.inactive, 0.08),
        (&mut widgets.hovered, 0.14),
        (&mut widgets.active, 0.2),
        (&mut widgets.open, 0.14),
    ] {
        (state.weak_bg_fill, state.bg_fill, state.corner_radius, state.expansion) =
            (tint(text, share), tint(text, share * 1.5), CornerRadius::same(5), 0.0);
        state.fg_stroke.color = text;
    }
    (widgets.noninteractive.bg_stroke.color, widgets.hovered.bg_stroke.color, widgets.active.bg_stroke.color) =
        (line, tint(text, 0.3), accent);
}
