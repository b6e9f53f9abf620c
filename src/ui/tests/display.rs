//! Light, size and the window (Part 2 4.2).

// The tests that draw run only on Linux.
#![cfg_attr(not(target_os = "linux"), allow(unused_imports))]

use egui::{Context, Key, RawInput, Role, UserAttentionType, ViewportCommand, ViewportId, vec2};
use egui_kittest::{Harness, kittest::Queryable};
use strum::IntoEnumIterator;

use super::{
    fit::texts,
    fixture::{FOUR_K, Fixture, LARGE, SMALLEST},
};
use crate::{
    dsc::Band,
    sim::CallTemplate,
    store::{Palette, Screen, Settings},
    ui::{
        theme::{Paint, Tokens},
        viewport::Viewport,
        window_icon,
    },
};
#[cfg(target_os = "linux")]
use {
    super::fixture::{PICTURES, THRESHOLD},
    egui_kittest::SnapshotOptions,
};

/// In the darkest palette at its dimmest, where a digit differs least from its ground.
#[cfg(target_os = "linux")]
#[test]
fn one_changed_digit_fails_the_comparison_of_pictures() {
    let mut settings = Settings {
        palette: Palette::Night,
        ..Settings::default()
    };
    settings.screen.brightness_percent = 40;
    let mut fixture = Fixture::simulator_with(settings, SMALLEST, "digit");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("digit.png");
    fixture.harness.render().unwrap().save(&path).unwrap();
    let stored = std::fs::read(&path).unwrap();
    let options = SnapshotOptions::new().output_path(folder.path()).threshold(THRESHOLD);
    // While the pictures are being redrawn, kittest replaces one that differs and reports nothing.
    let differs = |fixture: &mut Fixture| {
        fixture.harness.try_snapshot_options("digit", &options).is_err() || std::fs::read(&path).unwrap() != stored
    };
    assert!(fixture.shows("12:00:00"));
    assert!(!differs(&mut fixture));

    fixture.state().now.utc += chrono::TimeDelta::seconds(8);
    assert!(fixture.settle().shows("12:00:08"));
    assert!(differs(&mut fixture));
}

/// This picture is compared exactly: it fails if any token changes by one step.
#[cfg(target_os = "linux")]
#[test]
fn every_colour_of_every_palette() {
    let swatches = |ui: &mut egui::Ui| {
        for (row, palette) in Palette::iter().enumerate() {
            #[rustfmt::skip]
            let Tokens {
                backdrop, background, section, bar, text, muted, disabled, outline, button, button_border, accent,
                focus, selected, alarm, warning, caution, alarm_container, sea, land, shore, running,
            } = Tokens::of(palette);
            let grounds = [
                backdrop,
                background,
                section,
                bar,
                button,
                sea,
                land,
                shore,
                alarm_container,
            ];
            let inks = [text, muted, disabled, outline, button_border, accent, focus];
            let paints = [selected, alarm, warning, caution, running].map(|Paint { fill, ink }| [fill, ink]);
            for (column, colour) in grounds
                .into_iter()
                .chain(inks)
                .chain(paints.into_iter().flatten())
                .enumerate()
            {
                let corner = egui::pos2(column as f32, row as f32) * 32.0;
                let mut swatch = egui::Mesh::default();
                swatch.add_colored_rect(egui::Rect::from_min_size(corner, vec2(32.0, 32.0)), colour);
                ui.ctx().debug_painter().add(swatch);
            }
        }
    };
    let mut harness = Harness::builder()
        .with_size([26.0 * 32.0, 3.0 * 32.0])
        .build_ui(swatches);
    harness.snapshot_options("colours", &SnapshotOptions::new().output_path(PICTURES).threshold(0.0));
}

#[cfg(target_os = "linux")]
#[test]
fn dimming_darkens_everything_and_a_change_of_palette_undoes_it() {
    let brightest = |fixture: &mut Fixture| {
        let picture = fixture.harness.render().unwrap();
        picture
            .pixels()
            .flat_map(|pixel| [pixel[0], pixel[1], pixel[2]])
            .max()
            .unwrap()
    };
    let mut fixture = Fixture::simulator(Band::Vhf);
    assert_eq!(
        brightest(fixture.press("Setup").press("Screen").shot("setup-screen")),
        255
    );
    // Blending the edges of white on white can round up.
    assert!(matches!(
        brightest(fixture.press("50").bring(CallTemplate::Distress).shot("dimmed")),
        127..=128
    ));
    assert!(matches!(brightest(fixture.stroke(Key::F10)), 102..=103));
    assert_eq!(brightest(fixture.stroke(Key::F9)), 255);
}

#[test]
fn a_brightness_or_scale_edited_out_of_range_leaves_the_screen_usable() {
    for (brightness_percent, scale) in [(0, 0), (u32::MAX, u32::MAX)] {
        let screen = Screen {
            brightness_percent,
            scale_percent: Some(scale),
            ..Screen::default()
        };
        let fixture = Fixture::simulator_with(
            Settings {
                screen,
                ..Settings::default()
            },
            SMALLEST,
            "small",
        );
        assert_eq!(fixture.harness.ctx.zoom_factor(), 1.0);
        assert!((100..=255).contains(&Tokens::dimmed(Palette::Day, brightness_percent).button.r()));
    }
}

#[test]
fn the_ruler_is_100_mm_long_when_capitals_are_3_5_mm_high() {
    let mut fixture = Fixture::simulator_with(Settings::default(), FOUR_K, "4k");
    fixture.press("Setup").press("Screen").press("300");
    let ruler = fixture
        .harness
        .get_by_role_and_label(Role::Image, "Ruler")
        .rect()
        .width();
    let texts = texts(&fixture.harness.output().shapes);
    let glyphs = texts
        .iter()
        .flat_map(|text| text.galley.rows.iter().flat_map(|row| row.glyphs.clone()));
    // As drawn, and so to the next whole pixel, which here is a third of a point.
    let capital = glyphs
        .filter(|glyph| "EFHILMNT".contains(glyph.chr))
        .map(|glyph| glyph.uv_rect.size.y)
        .reduce(f32::min);
    let millimetres = capital.unwrap() / ruler * 100.0;
    assert!((3.45..3.65).contains(&millimetres), "{millimetres}");
    assert!(ruler / 96.0 * 25.4 >= 100.0, "at 96 dpi, no scaling is needed");
}

#[test]
fn the_scale_grows_with_the_window_and_never_pushes_a_control_out_of_it() {
    assert_eq!(
        Fixture::simulator_with(Settings::default(), FOUR_K, "4k")
            .harness
            .ctx
            .zoom_factor(),
        2.0
    );
    let mut fixture = Fixture::simulator_with(Settings::default(), LARGE, "vhf");
    assert_eq!(
        fixture
            .press("Setup")
            .press("Screen")
            .press("110")
            .harness
            .ctx
            .zoom_factor(),
        1.1
    );
    assert!(fixture.press("200").shows("room for only 125 %"));
    assert_eq!(fixture.harness.ctx.content_rect().size(), vec2(1024.0, 640.0));
    super::rules::hold_on_every_screen(&fixture);
}

#[test]
fn f11_asks_for_full_screen_and_the_choice_is_stored() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    for wanted in [true, false] {
        fixture.harness.key_down(Key::F11);
        fixture.harness.step();
        fixture.harness.step();
        let commands = &fixture.harness.output().viewport_output[&ViewportId::ROOT].commands;
        assert!(commands.contains(&ViewportCommand::Fullscreen(wanted)));
        assert_eq!(fixture.state().view.settings.screen.full_screen, wanted);
        fixture.harness.key_up(Key::F11);
        fixture.settle();
    }
}

#[test]
fn an_alarm_calls_for_attention_once_and_only_from_behind_other_windows() {
    let (context, mut viewport) = (Context::default(), Viewport::default());
    let mut asks = |focused, alarmed| {
        let mut input = RawInput::default();
        input.viewports.entry(ViewportId::ROOT).or_default().focused = Some(focused);
        let output = context.run_logic(&input, |context| viewport.call_attention(context, alarmed));
        output.viewport_commands.into_values().flatten().collect::<Vec<_>>()
    };
    assert_eq!([asks(true, true), asks(false, false)], [[], []]);
    assert_eq!(
        asks(false, true),
        [ViewportCommand::RequestUserAttention(UserAttentionType::Critical)]
    );
    assert_eq!(asks(false, true), []);
    assert_eq!(
        asks(false, false),
        [ViewportCommand::RequestUserAttention(UserAttentionType::Reset)]
    );
}

#[test]
fn the_icon_is_an_aerial_on_a_rounded_tile() {
    let icon = window_icon::icon();
    let pixel = |x: usize, y: usize| &icon.rgba[(y * icon.width as usize + x) * 4..][..4];
    assert_eq!(icon.rgba.len(), (icon.width * icon.height * 4) as usize);
    assert_eq!([pixel(64, 90), pixel(22, 54), pixel(88, 54)], [[255; 4]; 3]);
    assert_eq!((pixel(64, 14), pixel(6, 6)[3]), (&[0x2D, 0x54, 0x8B, 255][..], 0));
}

#[test]
fn the_page_buttons_stay_put_as_calls_come_in() {
    let mut fixture = Fixture::simulator_with(Settings::default(), SMALLEST, "small");
    let before = fixture.place("Setup");
    assert_eq!(fixture.bring(CallTemplate::Routine).place("Setup"), before);
    assert!(fixture.shows("Log (1)"));
}
