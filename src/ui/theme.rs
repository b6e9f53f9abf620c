//! Every colour and size on the screen. The colours are those of the OpenBridge design system.

#![allow(clippy::disallowed_methods)]

use std::sync::Arc;

use egui::{Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Stroke, TextStyle, vec2};

use crate::{dsc::Category, store::Palette};

/// Noto Sans at 19 px has capitals 3.6 mm high at 96 dpi; Part 2 4.2 asks for 3.5.
pub const TEXT: f32 = 19.0;
/// The height of those capitals.
pub const CAPITAL: f32 = 0.714 * TEXT;
/// How far its lines reach above and below the baseline, as a share of its size.
pub const ASCENT: f32 = 1.069;
pub const DESCENT: f32 = 0.293;
// The sizes that give no reason were chosen by eye.
pub const LARGE: f32 = 22.0;
pub const TITLE: f32 = 26.0;
/// A figure to be read from across the bridge.
pub const FIGURE: f32 = 44.0;
pub const LINE: f32 = 26.0;
/// The least height of anything that can be pressed.
/// The usual size of a touch target: 12.7 mm at 96 dpi.
pub const TOUCH: f32 = 48.0;
pub const GAP: f32 = 8.0;
pub const PAD: f32 = 12.0;
/// Between a page and the edges of the middle.
pub const MARGIN: f32 = 16.0;
pub const ROUND: CornerRadius = CornerRadius::same(6);
pub const ICON: f32 = 22.0;
pub const LABEL_COLUMN: f32 = 150.0;
/// The steps of dimming, in per cent. The last can still be read, so there is always a way back.
pub const BRIGHTNESSES: [u32; 5] = [100, 80, 65, 50, 40];

/// A fill, and the text colour that goes on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paint {
    pub fill: Color32,
    pub ink: Color32,
}

#[derive(Clone, Copy, Debug)]
pub struct Tokens {
    pub backdrop: Color32,
    pub background: Color32,
    pub section: Color32,
    pub bar: Color32,
    pub text: Color32,
    pub muted: Color32,
    pub disabled: Color32,
    pub outline: Color32,
    pub button: Color32,
    pub button_border: Color32,
    pub accent: Color32,
    pub focus: Color32,
    pub selected: Paint,
    pub alarm: Paint,
    pub warning: Paint,
    pub caution: Paint,
    pub alarm_container: Color32,
    pub sea: Color32,
    pub land: Color32,
    pub shore: Color32,
    /// Something that is known to work.
    pub running: Paint,
}

impl Tokens {
    pub fn of(palette: Palette) -> Self {
        Self::dimmed(palette, 100)
    }

    pub fn dimmed(palette: Palette, percent: u32) -> Self {
        let percent = percent.clamp(BRIGHTNESSES[BRIGHTNESSES.len() - 1], 100);
        let dim = |part: u8| (u32::from(part) * percent / 100) as u8;
        let pick = |day_dusk_night: [u32; 3]| {
            let [_, red, green, blue] = day_dusk_night[palette as usize].to_be_bytes().map(dim);
            Color32::from_rgb(red, green, blue)
        };
        let paint = |fill, ink| Paint {
            fill: pick(fill),
            ink: pick(ink),
        };
        Self {
            backdrop: pick([0xE0E0E0, 0x0F0F0F, 0x000000]),
            background: pick([0xF7F7F7, 0x1F1F1F, 0x000000]),
            section: pick([0xF0F0F0, 0x262626, 0x000000]),
            bar: pick([0xFCFCFC, 0x2E2E2E, 0x000000]),
            text: pick([0x1F1F1F, 0xE9E9E9, 0xEAA75E]),
            muted: pick([0x535353, 0xB0B0B0, 0xC78842]),
            disabled: pick([0x707070, 0x8C8C8C, 0x9C6A34]),
            // Night has no fills to tell panels apart, so its outline is the stronger border token.
            outline: pick([0xDDDDDD, 0x434343, 0x48341F]),
            button: pick([0xFFFFFF, 0x434343, 0x000000]),
            button_border: pick([0xBEBEBE, 0x505050, 0x48341F]),
            accent: pick([0x2D548B, 0x84B3EF, 0x38A784]),
            focus: pick([0x4271B3, 0x84B3EF, 0x2C8366]),
            selected: paint([0x2D548B, 0x52719A, 0x10211A], [0xFFFFFF, 0xFFFFFF, 0x58C8A2]),
            alarm: paint([0xE30019, 0xE1000E, 0xE90F20], [0xFFFFFF, 0xFFFFFF, 0x000000]),
            warning: paint([0xFE9413, 0xFA7D00, 0xBA5A00], [0x1A1A1A, 0x000000, 0x000000]),
            caution: paint([0xFFDB42, 0xFFCC16, 0x897300], [0x3D3D3D, 0x252525, 0x000000]),
            // The chart's three are not OpenBridge's. They were chosen by eye, after a paper chart.
            sea: pick([0xD3E7F5, 0x0E2233, 0x000000]),
            land: pick([0xEFE3BF, 0x3B3626, 0x271B10]),
            shore: pick([0x9A8A66, 0x7D7355, 0x5C4022]),
            running: paint([0x008300, 0x198100, 0x008800], [0xFFFFFF, 0xFFFFFF, 0x000000]),
            alarm_container: pick([0xFFD2CB, 0x620000, 0x460000]),
        }
    }

    pub fn priority(&self, category: Category) -> Paint {
        match category {
            Category::Distress => self.alarm,
            Category::Urgency => self.warning,
            Category::Safety => self.caution,
            Category::Routine | Category::Business => self.selected,
        }
    }

    pub fn advised(&self) -> Paint {
        Paint {
            fill: self.accent,
            ink: self.background,
        }
    }

    /// The dark half of a flash.
    pub fn unlit(&self, lit: Paint) -> Paint {
        if lit == self.alarm {
            Paint {
                fill: self.alarm_container,
                ink: self.text,
            }
        } else {
            self.quiet()
        }
    }

    /// For what is over.
    pub fn spent(&self) -> Paint {
        Paint {
            fill: self.muted,
            ink: self.background,
        }
    }

    pub fn quiet(&self) -> Paint {
        Paint {
            fill: self.section,
            ink: self.text,
        }
    }

    /// Dresses egui's own widgets.
    pub fn apply(&self, context: &Context) {
        context.all_styles_mut(|style| {
            style.text_styles = [
                TextStyle::Small,
                TextStyle::Body,
                TextStyle::Button,
                TextStyle::Monospace,
                TextStyle::Heading,
            ]
            .map(|name| (name, regular(TEXT)))
            .into();
            style.spacing.item_spacing = vec2(GAP, GAP);
            style.spacing.scroll = egui::style::ScrollStyle::solid();
            style.spacing.scroll.bar_width = PAD;
            style.interaction.selectable_labels = false;
            style.animation_time = 0.0;
            style.scroll_animation = egui::style::ScrollAnimation::none();
            let visuals = &mut style.visuals;
            visuals.override_text_color = Some(self.text);
            visuals.weak_text_color = Some(self.disabled);
            visuals.panel_fill = self.backdrop;
            visuals.extreme_bg_color = self.section;
            visuals.text_edit_bg_color = Some(self.button);
            visuals.selection.bg_fill = self.selected.fill;
            visuals.selection.stroke = Stroke::new(2.0, self.selected.ink);
            visuals.text_cursor.stroke = Stroke::new(2.0, self.text);
            visuals.text_cursor.blink = false;
            let widgets = &mut visuals.widgets;
            for widget in [
                &mut widgets.noninteractive,
                &mut widgets.inactive,
                &mut widgets.hovered,
                &mut widgets.active,
            ] {
                widget.bg_fill = self.disabled;
                widget.corner_radius = ROUND;
                widget.expansion = 0.0;
                widget.bg_stroke = Stroke::new(1.0, self.outline);
                widget.fg_stroke = Stroke::new(1.0, self.text);
            }
        });
    }
}

pub fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

pub fn install(context: &Context) {
    // On a moving bridge a press may be long and may slide, and still be meant.
    context.options_mut(|options| {
        options.input_options.max_click_duration = f64::INFINITY;
        options.input_options.max_click_dist = TOUCH / 3.0;
        // The scale is a setting, with a limit that keeps the distress button on the screen.
        options.zoom_with_keyboard = false;
    });
    let mut fonts = FontDefinitions::empty();
    let faces: [(&str, &[u8]); 2] = [
        ("regular", include_bytes!("../../assets/fonts/NotoSans-Regular.ttf")),
        ("bold", include_bytes!("../../assets/fonts/NotoSans-Bold.ttf")),
    ];
    for (name, bytes) in faces {
        fonts
            .font_data
            .insert(name.to_owned(), Arc::new(FontData::from_static(bytes)));
    }
    for (family, name) in [
        (FontFamily::Proportional, "regular"),
        (FontFamily::Monospace, "regular"),
        (bold(TEXT).family, "bold"),
    ] {
        fonts.families.insert(family, vec![name.to_owned()]);
    }
    context.set_fonts(fonts);
}
