//! Draws whatever a fixture shows again, in each language and size, and looks for text that is cut
//! short, lies on other text, or did not come from `locales/`.

use std::{borrow::Cow, sync::Arc};

use egui::{Context, Galley, Pos2, RawInput, Rect, Shape};
use strum::IntoEnumIterator;

use super::fixture::{FixtureState, LARGE, SMALLEST};
use crate::{
    store::Language,
    ui::{theme, words::Words},
};

/// What the tests type, name or have the hardware say, and the units that no language changes.
const DATA: &str = "epirb active|westhaven coastguard|northern tern|silver harvest|kittiwake|training ship|company fleet|trn1|\
    harbour pilot|grey seal|puffin|test your radio|ffbff|utc|.csv|.html|lifeboat launched|the transmitter would not key|\
    no output device was found|no such file or directory|/dev/ttyusb0|tcp://|rtl_tcp:|plughw:card=radio,dev=0|\
    udp://|icom:|@auto|$gpgll|the checksum is wrong";

pub struct Text {
    pub galley: Arc<Galley>,
    pub rect: Rect,
    pub clip: Rect,
}

impl Text {
    /// It can be read whole, without scrolling.
    pub fn is_in_sight(&self) -> bool {
        self.clip.expand(1.0).contains_rect(self.rect)
    }
}

pub fn texts<'a>(shapes: impl IntoIterator<Item = &'a egui::epaint::ClippedShape>) -> Vec<Text> {
    let text = |clipped: &egui::epaint::ClippedShape| match &clipped.shape {
        Shape::Text(text) if !text.galley.text().trim().is_empty() => Some(Text {
            galley: text.galley.clone(),
            rect: text.visual_bounding_rect(),
            clip: clipped.clip_rect,
        }),
        _ => None,
    };
    shapes.into_iter().filter_map(text).collect()
}

/// A second window on the same app. Nothing is pressed in it, and what it asks for is not carried out.
pub struct SecondWindow(Context);

impl SecondWindow {
    pub fn new() -> Self {
        let context = Context::default();
        theme::install(&context);
        Self(context)
    }

    pub fn draw(&self, state: &mut FixtureState, language: Language, size: [f32; 2]) -> Vec<Text> {
        let mut view = state.view.clone();
        let screen = &mut Arc::make_mut(&mut view.settings).screen;
        screen.language = Some(language);
        screen.scale_percent = None;
        let (button, mut shapes) = (state.app.distress_button.clone(), Vec::new());
        // A footer learns its height in one frame and has it in the next.
        for _ in 0..3 {
            let input = RawInput {
                screen_rect: Some(Rect::from_min_size(Pos2::ZERO, size.into())),
                ..RawInput::default()
            };
            let mut output = self.0.run_ui(input, |ui| drop(state.app.show(ui, &view, state.now)));
            output.textures_delta.clear();
            shapes = std::mem::take(&mut output.shapes);
        }
        state.app.distress_button = button;
        texts(&shapes)
    }

    pub fn misfits(&self, state: &mut FixtureState) -> Vec<String> {
        let mut found = Vec::new();
        for language in Language::iter() {
            for size in [SMALLEST, LARGE] {
                let faults = misfits(&self.draw(state, language, size));
                found.extend(faults.iter().map(|fault| format!("{language:?} {size:?}: {fault}")));
            }
        }
        found
    }

    /// The words that are left when every letter in `locales/` is struck out.
    pub fn words_from_elsewhere(&self, state: &mut FixtureState) -> Vec<String> {
        fn strike(text: &str) -> Cow<'_, str> {
            text.replace(|letter: char| letter.is_ascii_alphabetic(), "·").into()
        }
        state.app.words = Words::new(Language::En);
        state.app.words.bundle.set_transform(Some(strike));
        let texts = [SMALLEST, LARGE].map(|size| self.draw(state, Language::En, size));
        state.app.words = Words::new(Language::En);
        let without_data = |text: &Text| {
            DATA.split('|')
                .fold(text.galley.text().to_lowercase(), |text, data| text.replace(data, " "))
        };
        let left = texts.iter().flatten().map(without_data).collect::<Vec<_>>().join(" ");
        // A single letter is a hemisphere, or a key of the keypad.
        left.split(|it: char| !it.is_ascii_alphabetic())
            .filter(|word| word.len() > 1)
            .map(str::to_owned)
            .collect()
    }
}

pub fn misfits(texts: &[Text]) -> Vec<String> {
    let mut found = Vec::new();
    for (index, Text { galley, rect, clip }) in texts.iter().enumerate() {
        let mut note = |fault: &str| found.push(format!("\"{}\" {fault}", galley.text()));
        if galley.elided {
            note("is cut short");
        }
        if rect.left() < clip.left() - 1.0 || rect.right() > clip.right() + 1.0 {
            note("runs over its edge");
        }
        let in_word = |glyph: Option<&egui::epaint::text::Glyph>| glyph.is_some_and(|glyph| glyph.chr.is_alphabetic());
        let broken = |rows: &[egui::epaint::text::PlacedRow]| {
            !rows[0].ends_with_newline && in_word(rows[0].glyphs.last()) && in_word(rows[1].glyphs.first())
        };
        if galley.rows.windows(2).any(broken) {
            note("is broken inside a word");
        }
        let seen = rect.intersect(*clip).shrink(1.0);
        for other in &texts[..index] {
            if seen
                .intersect(other.rect.intersect(other.clip).shrink(1.0))
                .is_positive()
            {
                note(&format!("lies on \"{}\"", other.galley.text()));
            }
        }
    }
    found
}
