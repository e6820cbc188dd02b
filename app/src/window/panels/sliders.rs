//! A slider for each parameter. Every value that it takes is a short exact decimal.

use eframe::egui::{self, Ui};
use rug::Rational;

use super::events;
use crate::document::Parameter;
use crate::notation;
use crate::numbers::{exact, round_step};
use crate::window::App;
use crate::window::widgets::{Icon, icon_button, number_field};

/// The seconds that playing takes from one end of the range to the other.
const SWEEP_SECONDS: f64 = 4.0;

fn span(parameter: &Parameter) -> Rational {
    Rational::from(&parameter.max - &parameter.min)
}

/// Where a value lies, from 0 at the start of the range to 1 at its end.
fn share_of(parameter: &Parameter, value: &Rational) -> f64 {
    (Rational::from(value - &parameter.min) / span(parameter)).to_f64()
}

fn share(parameter: &Parameter) -> f64 {
    share_of(parameter, &parameter.value).clamp(0.0, 1.0)
}

/// The side of the nearest tick on which a drag to `share` lies, if it is near enough to snap.
fn snapped(parameter: &Parameter, ticks: &[events::Tick], share: f64) -> Option<Rational> {
    let offset = |tick: &events::Tick| share - share_of(parameter, &tick.sides[0]);
    let tick =
        ticks.iter().filter(|tick| offset(tick).abs() < 0.015).min_by_key(|tick| offset(tick).abs().to_bits())?;
    Some(tick.sides[usize::from(offset(tick) > 0.0)].clone())
}

/// The round value nearest to a share of the range, of about `steps` such values.
fn value_at(parameter: &Parameter, share: f64, steps: u32) -> Rational {
    let step = round_step(&(span(parameter) / steps));
    let value = ((span(parameter) * exact(share) + &parameter.min) / &step).round() * step;
    if share <= 0.0 {
        parameter.min.clone()
    } else if share >= 1.0 {
        parameter.max.clone()
    } else {
        value.clamp(&parameter.min, &parameter.max)
    }
}

pub fn play(app: &mut App, egui: &egui::Context) {
    let names = app.studio.parameters();
    app.panels.events.retain(&names, app.studio.lives.len());
    app.panels.playing.retain(|name, _| names.contains(name));
    for (name, phase) in &mut app.panels.playing {
        *phase = (*phase + f64::from(egui.input(|input| input.stable_dt.min(0.1))) / SWEEP_SECONDS) % 2.0;
        let parameter = app.editor.slide_mut().parameters.entry(name.clone()).or_default();
        parameter.value = value_at(parameter, 1.0 - (1.0 - *phase).abs(), 1000);
        egui.request_repaint();
    }
}

pub fn show(app: &mut App, ui: &mut Ui) {
    for name in app.studio.parameters() {
        let old = app.editor.slide().parameter(&name);
        let mut new = old.clone();
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            let playing = app.panels.playing.contains_key(&name);
            let (icon, verb) = if playing { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
            if icon_button(ui, icon, &format!("{verb} {name}")).clicked() && app.panels.playing.remove(&name).is_none()
            {
                app.panels.playing.insert(name.clone(), share(&old));
            }
            ui.label(format!("{} =", notation::formula(&name)));
            if let Some(value) = number_field(ui, &format!("Value of {name}"), &old.value, 110.0) {
                new.set(value);
            }
        });
        let ticks = events::find(app, ui, &name);
        let slider = ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 6.0;
            new.min = number_field(ui, &format!("Least {name}"), &old.min, 36.0)
                .filter(|min| *min < old.max)
                .unwrap_or(new.min.clone());
            ui.spacing_mut().slider_width = ui.available_width() - 52.0;
            let mut position = share(&old);
            let slider = ui.add(egui::Slider::new(&mut position, 0.0..=1.0).show_value(false).smart_aim(false));
            let slider = slider.accessible_name(format!("Slider of {name}"));
            if slider.changed() {
                new.value = value_at(&old, position, 200);
                if ui.input(|input| input.pointer.any_down() || input.pointer.any_released()) {
                    new.value = snapped(&old, &ticks, position).unwrap_or(new.value.clone());
                } else if new.value == old.value {
                    // A key press moves by a pixel, which must not round back to where it began.
                    new.value = value_at(&old, position + 0.008f64.copysign(position - share(&old)), 200);
                }
            }
            new.max = number_field(ui, &format!("Greatest {name}"), &old.max, 36.0)
                .filter(|max| *max > old.min)
                .unwrap_or(new.max.clone());
            slider.rect
        });
        let chosen = events::show(ui, &name, &ticks, &old.value, slider.inner, |value| share_of(&old, value));
        new.value = chosen.unwrap_or(new.value);
        if new != old {
            app.panels.playing.remove(&name);
            app.editor.slide_mut().parameters.insert(name, new);
        }
    }
}
