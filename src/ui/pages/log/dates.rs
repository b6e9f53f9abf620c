//! Choosing the days that the log shows.

use chrono::{Days, NaiveDate};
use egui::Ui;

use crate::{
    store::Period,
    ui::{context::ScreenContext, widgets::ButtonStyle},
};

pub struct DatesForm {
    before: Period,
    first: String,
    last: String,
}

impl DatesForm {
    pub fn new(period: Period) -> Self {
        let written = |day: Option<NaiveDate>| day.map(|day| day.to_string()).unwrap_or_default();
        Self {
            before: period,
            first: written(period.first()),
            last: written(period.last()),
        }
    }

    /// The error is the key of its text.
    fn typed(&self) -> Result<Period, &'static str> {
        let day = |text: &str| match text.trim() {
            "" => Ok(None),
            text => Period::parse_day(text).map(Some).ok_or("dates-bad"),
        };
        Period::new(day(&self.first)?, day(&self.last)?).ok_or("dates-backwards")
    }

    /// The period to show, when it is done with.
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) -> Option<Period> {
        cx.title(ui, &cx.text("dates-title"));
        let (typed, mut chosen) = (self.typed(), None);
        cx.footer(ui, "dates", |ui| {
            if cx.button(ui, "back") {
                chosen = Some(self.before);
            }
            if cx
                .styled_button(ui, &cx.text("dates-show"), ButtonStyle::Plain, typed.is_ok())
                .clicked()
            {
                chosen = typed.ok();
            }
        });
        cx.scrolled(ui, "dates", |ui| {
            let ago = |days| cx.now.utc.date_naive().checked_sub_days(Days::new(days));
            let usual = [
                ("period-all", None, None),
                ("dates-today", ago(0), ago(0)),
                ("dates-yesterday", ago(1), ago(1)),
                ("dates-week", ago(6), ago(0)),
            ];
            let usual = usual.map(|(key, first, last)| (Period::new(first, last).unwrap_or_default(), cx.text(key)));
            chosen = chosen.or(cx.choices(ui, typed.ok(), usual));
            for (key, text) in [("form-first-day", &mut self.first), ("form-last-day", &mut self.last)] {
                cx.form_row(ui, key, |ui| cx.text_box(ui, key, text));
            }
            if let Err(key) = typed {
                cx.body(ui, &cx.text(key));
            }
        });
        chosen
    }
}
