//! What is shown of the problem: the part of a link that follows it.

use std::collections::BTreeMap;

use pgd_formula::{read_number, write_number};
use pgd_worker::message::Pace;

/// What a study's option starts with in a link.
const STUDY_OPTION: &str = "study.";

/// The page's three main views.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tab {
    /// The solver and its figures.
    #[default]
    Solve,
    /// The same, beside a lesson.
    Lessons,
    /// The paper's experiments.
    Studies,
}

impl Tab {
    /// The name in links and in the markup.
    pub fn name(self) -> &'static str {
        ["solve", "lessons", "studies"][self as usize]
    }

    /// The inverse of [`Tab::name`].
    pub fn named(name: &str) -> Option<Tab> {
        let tabs = [Tab::Solve, Tab::Lessons, Tab::Studies];
        tabs.into_iter().find(|tab| tab.name() == name)
    }
}

/// Everything in a link but the problem. The default is what a link without keys shows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct View {
    /// The main view.
    pub tab: Tab,
    /// The number of the open lesson.
    pub lesson: Option<usize>,
    /// The step of that lesson that was tried last, from 1.
    pub step: Option<usize>,
    /// The name of the chosen study, which need not exist.
    pub study: Option<String>,
    /// That study's options, as typed.
    pub study_options: BTreeMap<String, String>,
    /// Whether the page is a frame in another.
    pub embed: bool,
    /// Whether the page is laid out for a projector.
    pub present: bool,
    /// Whether the theme is dark, if the link decides that.
    pub dark: Option<bool>,
    /// How many modes are summed, if not all.
    pub rank: Option<usize>,
    /// The time on screen, if one was chosen.
    pub time: Option<f64>,
    /// Whether every time axis is logarithmic.
    pub log_time: bool,
    /// The coordinates of the marked point, as far as they were chosen.
    pub probe: Vec<f64>,
    /// Whether the large plot shows what the later modes add, in place of the sum.
    pub show_missing: bool,
    /// Whether the velocity is left out of the solution's plot.
    pub hide_arrows: bool,
    /// Whether the solution's colours mean the same at all times.
    pub lock_colours: bool,
    /// Whether the error is left unmeasured.
    pub skip_check: bool,
    /// The error for which the rank is plotted against a parameter, if one was chosen.
    pub curve_error: Option<f64>,
    /// The parameter against which it is plotted, if not the problem's main one.
    pub curve_parameter: Option<String>,
    /// How a run begins, if not at full speed: [`Pace::Paused`] or [`Pace::Slow`].
    pub pace: Option<Pace>,
    /// The names of the open panels.
    panels: Vec<String>,
    /// The keys and values that this release does not know. They stay in the link.
    unknown: BTreeMap<String, String>,
}

impl View {
    /// The view that a link's keys describe.
    pub fn from_keys(keys: BTreeMap<String, String>) -> Self {
        let mut view = Self::default();
        for (key, value) in keys {
            if view.read(&key, &value).is_none() {
                view.unknown.insert(key, value);
            }
        }
        view
    }

    fn read(&mut self, key: &str, value: &str) -> Option<()> {
        let on = !matches!(value, "0" | "false");
        let list = value.split(',').filter(|item| !item.is_empty());
        match (key, value) {
            ("view", _) => self.tab = Tab::named(value)?,
            ("lesson", _) => self.lesson = Some(value.parse().ok()?),
            ("step", _) => self.step = Some(value.parse().ok()?),
            ("study", _) => self.study = Some(value.to_owned()),
            ("embed", _) => self.embed = on,
            ("present", _) => self.present = on,
            ("theme", "dark" | "light") => self.dark = Some(value == "dark"),
            ("rank", _) => self.rank = Some(value.parse().ok()?),
            ("rank.error", _) => self.curve_error = Some(read_number(value).ok()?),
            ("rank.against", _) => self.curve_parameter = Some(value.to_owned()),
            ("time", _) => self.time = Some(read_number(value).ok()?),
            ("time.scale", "log") => self.log_time = true,
            ("probe", _) => {
                let places = value.split(',').map(|place| read_number(place).ok());
                self.probe = places.collect::<Option<_>>()?;
            }
            ("show", "missing") => self.show_missing = true,
            ("arrows", "0") => self.hide_arrows = true,
            ("colours", "locked") => self.lock_colours = true,
            ("check", "0") => self.skip_check = true,
            ("pace", "step") => self.pace = Some(Pace::Paused),
            ("pace", "slow") => self.pace = Some(Pace::Slow),
            ("panel", _) => self.panels = list.map(str::to_owned).collect(),
            _ => {
                let option = key.strip_prefix(STUDY_OPTION)?;
                (self.study_options).insert(option.to_owned(), value.to_owned());
            }
        }
        Some(())
    }

    /// The keys for a link: those whose values are not the default.
    pub fn keys(&self) -> BTreeMap<String, String> {
        let when = |condition: bool, value: &str| condition.then(|| value.to_owned());
        let list = |items: &[String]| (!items.is_empty()).then(|| items.join(","));
        let probe: Vec<_> = self.probe.iter().copied().map(write_number).collect();
        let theme = |dark| if dark { "dark" } else { "light" }.to_owned();
        let pace = |pace| if pace == Pace::Slow { "slow" } else { "step" }.to_owned();
        let mut keys = self.unknown.clone();
        for (key, value) in [
            ("view", when(self.tab != Tab::Solve, self.tab.name())),
            ("lesson", self.lesson.map(|number| number.to_string())),
            ("step", self.step.map(|number| number.to_string())),
            ("study", self.study.clone()),
            ("embed", when(self.embed, "1")),
            ("present", when(self.present, "1")),
            ("theme", self.dark.map(theme)),
            ("rank", self.rank.map(|rank| rank.to_string())),
            ("rank.error", self.curve_error.map(write_number)),
            ("rank.against", self.curve_parameter.clone()),
            ("time", self.time.map(write_number)),
            ("time.scale", when(self.log_time, "log")),
            ("probe", list(&probe)),
            ("show", when(self.show_missing, "missing")),
            ("arrows", when(self.hide_arrows, "0")),
            ("colours", when(self.lock_colours, "locked")),
            ("check", when(self.skip_check, "0")),
            ("pace", self.pace.map(pace)),
            ("panel", list(&self.panels)),
        ] {
            keys.extend(value.map(|value| (key.to_owned(), value)));
        }
        for (option, value) in &self.study_options {
            keys.insert(format!("{STUDY_OPTION}{option}"), value.clone());
        }
        keys
    }

    /// Whether a panel is open. A pace other than full speed opens `algorithm`.
    pub fn is_open(&self, panel: &str) -> bool {
        self.panels.iter().any(|name| name == panel)
            || (panel == "algorithm" && self.pace.is_some())
    }

    /// Opens or closes a panel.
    pub fn set_panel(&mut self, panel: &str, open: bool) {
        if !open {
            self.panels.retain(|name| name != panel);
        } else if !self.panels.iter().any(|name| name == panel) {
            self.panels.push(panel.to_owned());
        }
    }
}

#[cfg(test)]
mod tests {
    use pgd_core::engine::link::Link;

    use super::*;

    fn keys(text: &str) -> BTreeMap<String, String> {
        Link::read(&format!("#preset=heat&{text}")).unwrap().view
    }

    #[test]
    fn every_key_is_understood_and_written_back() {
        let keys = keys(
            "view=studies&lesson=2&study=rank&study.to=3&embed=1&present=1&theme=light&rank=4\
             &time=1e-9&time.scale=log&probe=0.5,-2&show=missing&arrows=0&page.check=0&pace=step&panel=mesh,bound\
             &page.step=3&rank.error=0.001&rank.against=Pe&page.colours=locked",
        );
        let view = View::from_keys(keys.clone());
        assert!(view.unknown.is_empty(), "{view:?}");
        assert_eq!(view.keys(), keys);
    }

    #[test]
    fn what_is_not_understood_changes_nothing_and_stays_in_the_link() {
        let keys = keys("page.zoom=2&view=atlas&rank=many&probe=a,b&time.unit=s");
        let view = View::from_keys(keys.clone());
        assert_eq!(view.keys(), keys);
        assert_eq!(
            (view.tab, view.rank, view.probe),
            (Tab::Solve, None, vec![])
        );
    }
}
