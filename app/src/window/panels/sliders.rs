//! A slider for each parameter. Every value that it takes is exact, and short.

use std::collections::BTreeMap;

use eframe::egui::{self, Ui};
use rug::Rational;

use super::events;
use crate::document::{Parameter, Playback, Slide};
use crate::jobs::Jobs;
use crate::notation;
use crate::numbers::{exact, round_step};
use crate::rows::Rows;
use crate::window::computed::Computed;
use crate::window::widgets::{self, Icon, icon_button, number_field};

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

/// The value nearest to a share of the range: one on its step, or else a round one of about `steps`.
fn value_at(parameter: &Parameter, share: f64, steps: u32) -> Rational {
    if parameter.step > 0 {
        let count =
            (span(parameter) * exact(share) / &parameter.step).round().min((span(parameter) / &parameter.step).floor());
        return count.max(Rational::new()) * &parameter.step + &parameter.min;
    }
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

#[derive(Default)]
pub struct State {
    /// For each slider that is playing, its phase: from 0 to 1 it rises, and from 1 to 2 it falls.
    playing: BTreeMap<String, f64>,
    events: events::State,
}

impl State {
    pub fn is_playing(&self) -> bool {
        !self.playing.is_empty()
    }

    pub fn stop(&mut self) {
        self.playing.clear();
    }

    pub fn play(&mut self, slide: &mut Slide, rows: &Rows, egui: &egui::Context) {
        let names: Vec<String> = rows.sliders().map(str::to_owned).collect();
        self.events.retain(&names, rows.all().len());
        self.playing.retain(|name, phase| {
            if !names.contains(name) {
                return false;
            }
            let parameter = rows.slider(slide, name);
            *phase += f64::from(egui.input(|input| input.stable_dt.min(0.1))) * parameter.speed / SWEEP_SECONDS;
            *phase = match parameter.playback {
                Playback::Bounce => *phase % 2.0,
                Playback::Loop => *phase % 1.0,
                Playback::Once => phase.min(1.0),
            };
            rows.set_value(slide, name, value_at(&parameter, 1.0 - (1.0 - *phase).abs(), 1000));
            egui.request_repaint();
            parameter.playback != Playback::Once || *phase < 1.0
        });
    }
}

pub struct Sliders<'a> {
    pub state: &'a mut State,
    pub computed: &'a Computed,
    pub jobs: &'a Jobs,
}

fn settings(name: &str, parameter: &mut Parameter, ui: &mut Ui) {
    let button = icon_button(ui, Icon::Down, &format!("Step and speed of {name}"));
    egui::Popup::from_toggle_button_response(&button)
        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
        .show(|ui| {
            ui.set_width(290.0);
            ui.horizontal(|ui| {
                ui.label("Step ");
                number_field(ui, &format!("Step of {name}"), &parameter.step, 60.0)
                    .into_iter()
                    .for_each(|step| parameter.step = step.abs());
                widgets::note(ui, " 0 is smooth");
            });
            ui.add(
                egui::Slider::new(&mut parameter.speed, Parameter::SPEEDS)
                    .logarithmic(true)
                    .max_decimals(2)
                    .text("Speed"),
            );
            let ways = [(Playback::Once, "once"), (Playback::Loop, "in a loop"), (Playback::Bounce, "back and forth")];
            widgets::choice(ui, "Play", &mut parameter.playback, &ways);
        });
}

/// The value after the rail has been moved to a `position`.
fn moved(old: &Parameter, ticks: &[events::Tick], position: f64, is_pointer: bool) -> Rational {
    let value = value_at(old, position, 200);
    if is_pointer {
        return snapped(old, ticks, position).filter(|_| old.step == 0).unwrap_or(value);
    }
    // A key press moves by a pixel, which must not round back to where it began.
    let stride = (old.step.clone() / span(old)).to_f64().max(0.008);
    if value == old.value { value_at(old, share(old) + stride.copysign(position - share(old)), 200) } else { value }
}

impl Sliders<'_> {
    fn play_button(&mut self, name: &str, parameter: &Parameter, ui: &mut Ui) {
        let (icon, verb) =
            if self.state.playing.contains_key(name) { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
        if icon_button(ui, icon, &format!("{verb} {name}")).clicked() && self.state.playing.remove(name).is_none() {
            self.state.playing.insert(name.into(), share(parameter) % 1.0);
        }
    }

    /// With `has_value`, a line for the name and the value stands above the rail. Else a row has those.
    pub fn show(&mut self, name: &str, slide: &mut Slide, has_value: bool, ui: &mut Ui) {
        // A drag must outlast the lines that come and go above the rail.
        let own = egui::UiBuilder::new().scope_id(egui::Id::unique(("slider", name, ui.layer_id())));
        ui.scope_builder(own, |ui| self.contents(name, slide, has_value, ui));
    }

    fn contents(&mut self, name: &str, slide: &mut Slide, has_value: bool, ui: &mut Ui) {
        let old = self.computed.rows.slider(slide, name);
        let mut new = old.clone();
        if has_value {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 4.0;
                self.play_button(name, &old, ui);
                ui.label(format!("{} =", notation::formula(name)));
                number_field(ui, &format!("Value of {name}"), &old.value, 110.0)
                    .into_iter()
                    .for_each(|value| new.set(value));
            });
        }
        let ticks = events::find(&mut self.state.events, slide, &self.computed.work, self.jobs, ui, name);
        let rail = ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            if !has_value {
                self.play_button(name, &old, ui);
            }
            new.min = number_field(ui, &format!("Least {name}"), &old.min, 40.0)
                .filter(|min| *min < old.max)
                .unwrap_or(new.min.clone());
            ui.spacing_mut().slider_width = ui.available_width() - 82.0;
            let mut position = share(&old);
            let slider = ui.add(egui::Slider::new(&mut position, 0.0..=1.0).show_value(false).smart_aim(false));
            let slider = slider.accessible_name(format!("Slider of {name}"));
            if slider.changed() {
                new.value = moved(
                    &old,
                    &ticks,
                    position,
                    ui.input(|input| input.pointer.any_down() || input.pointer.any_released()),
                );
            }
            new.max = number_field(ui, &format!("Greatest {name}"), &old.max, 40.0)
                .filter(|max| *max > old.min)
                .unwrap_or(new.max.clone());
            settings(name, &mut new, ui);
            slider.rect
        });
        new.value =
            events::show(ui, name, &ticks, &old.value, rail.inner, |value| share_of(&old, value)).unwrap_or(new.value);
        if new.value != old.value {
            self.state.playing.remove(name);
            self.computed.rows.set_value(slide, name, new.value.clone());
        }
        if new != old {
            slide.parameters.insert(name.into(), new);
        }
    }
}
