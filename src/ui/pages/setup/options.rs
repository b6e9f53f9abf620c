//! The options of Part 2 5.3.3.

use egui::Ui;
use strum::IntoEnumIterator;

use crate::{
    controller::{Action, Setup},
    dsc::{Band, ChannelPlan, DistressBand},
    ui::{context::ScreenContext, widgets::ButtonStyle},
};

type Switch = (&'static str, fn(&mut Setup) -> &mut bool);

pub fn calls(ui: &mut Ui, cx: &ScreenContext) {
    if cx.ship().is_vhf() {
        channel_plan(ui, cx);
    }
    let switches: [Switch; 8] = [
        ("setup-auto-tune", |setup| &mut setup.auto_tune),
        ("setup-auto-test", |setup| &mut setup.auto_ack_test),
        ("setup-auto-polling", |setup| &mut setup.auto_ack_polling),
        ("setup-auto-position", |setup| &mut setup.auto_ack_position),
        ("setup-auto-individual", |setup| &mut setup.auto_ack_individual),
        ("setup-medical", |setup| &mut setup.medical_calls),
        ("setup-neutral", |setup| &mut setup.neutral_calls),
        ("setup-beacon-chime", |setup| &mut setup.beacon_test_chime),
    ];
    let on_mf_and_hf: &[Switch] = if cx.ship().is_vhf() {
        &[]
    } else {
        &[
            ("setup-acs", |setup| &mut setup.acs),
            ("setup-telex-cancel", |setup| &mut setup.telex_cancel),
        ]
    };
    let mut setup = cx.ship().setup.clone();
    for &(key, field) in switches.iter().chain(on_mf_and_hf) {
        if let Some(on) = cx.switch(ui, key, *field(&mut setup)) {
            cx.change_settings(|settings| *field(&mut settings.setup) = on);
        }
    }
    if cx.ship().band == Band::MfHf {
        cx.heading(ui, &cx.text("setup-rotation"));
        ui.horizontal_wrapped(|ui| {
            for on in Setup::default().alert_rotation {
                let chosen = setup.alert_rotation.contains(&on);
                if cx
                    .styled_button(ui, &on.to_string(), ButtonStyle::Switch(chosen), true)
                    .clicked()
                    && on != DistressBand::Mhz8.dsc()
                {
                    let kept = |other: &_| setup.alert_rotation.contains(other) != (*other == on);
                    cx.change_settings(|settings| {
                        settings.setup.alert_rotation =
                            Setup::default().alert_rotation.into_iter().filter(kept).collect()
                    });
                }
            }
        });
    }
}

fn channel_plan(ui: &mut Ui, cx: &ScreenContext) {
    let plans = ChannelPlan::iter().map(|plan| (plan, cx.name("plan", plan)));
    let chosen = cx.form_row(ui, "setup-channel-plan", |ui| {
        cx.choices(ui, Some(cx.ship().plan()), plans)
    });
    if let Some(channel_plan) = chosen {
        // Saving alone would not end a plan that the command line chose for this run.
        cx.act(Action::Setup(Setup {
            channel_plan,
            ..cx.ship().setup.clone()
        }));
        cx.change_settings(|settings| settings.setup.channel_plan = channel_plan);
    }
}

pub fn limits(ui: &mut Ui, cx: &ScreenContext) {
    let setup = &cx.ship().setup;
    let time = |seconds: u32| match seconds % 60 {
        0 => cx.fill("minutes", &[("number", &(seconds / 60).to_string())]),
        _ => cx.fill("seconds", &[("number", &seconds.to_string())]),
    };
    let mut row = |key: &str,
                   now: Option<u32>,
                   values: &[Option<u32>],
                   label: &dyn Fn(u32) -> String,
                   set: fn(&mut Setup, Option<u32>)| {
        cx.heading(ui, &cx.text(key));
        // A value that was edited into the file is shown too.
        let values = values
            .iter()
            .copied()
            .chain(Some(now).filter(|now| !values.contains(now)));
        if let Some(value) = cx.choices(
            ui,
            Some(now),
            values.map(|value| (value, value.map_or_else(|| cx.text("never"), label))),
        ) {
            cx.change_settings(|settings| set(&mut settings.setup, value));
        }
    };
    let timeouts = [Some(300), Some(600), Some(900), Some(1800), Some(3600), None];
    row(
        "setup-call-timeout",
        setup.call_timeout,
        &timeouts,
        &time,
        |setup, value| setup.call_timeout = value,
    );
    row(
        "setup-distress-timeout",
        setup.distress_timeout,
        &timeouts,
        &time,
        |setup, value| setup.distress_timeout = value,
    );
    row(
        "setup-voice-timeout",
        Some(setup.voice_timeout),
        &[10, 30, 60, 120, 300, 600].map(Some),
        &time,
        |setup, value| {
            setup.voice_timeout = value.unwrap_or(setup.voice_timeout);
        },
    );
    row(
        "setup-menu-timeout",
        setup.menu_timeout,
        &timeouts,
        &time,
        |setup, value| setup.menu_timeout = value,
    );
    row(
        "setup-max-procedures",
        Some(setup.max_procedures as u32),
        &[7, 10, 15, 25, 50].map(Some),
        &|count| count.to_string(),
        |setup, value| {
            setup.max_procedures = value.map_or(setup.max_procedures, |count| count as usize);
        },
    );
    if !cx.ship().is_vhf() {
        let miles = |miles: u32| cx.fill("miles", &[("number", &miles.to_string())]);
        row(
            "setup-alarm-range",
            setup.alarm_range,
            &[Some(500), Some(1000), Some(2000), None],
            &miles,
            |setup, value| setup.alarm_range = value,
        );
    }
}
