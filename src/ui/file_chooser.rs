//! Choosing a file to read or write. It is a page and no dialog, so that it covers no alarm and needs no desktop.

use std::path::{Path, PathBuf};

use egui::{Align, Id, Key, Layout, ScrollArea, Ui, vec2};

use super::{
    background_task::BackgroundTask,
    context::ScreenContext,
    theme::{self, TEXT, TOUCH},
    widgets::{ButtonStyle, write_line},
};
use crate::store::{
    browse::{self, Found, Item, Listing},
    text,
};

/// Windows' usual limit.
const MAX_PATH_LENGTH: usize = 260;
/// Those of the settings, the directory and the log, which no export may replace.
const OUR_EXTENSIONS: [&str; 2] = ["json", "jsonl"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Open,
    /// The extension is added to a name that has none.
    Save(&'static str),
}

pub enum Chosen {
    Nothing,
    File(PathBuf),
}

pub struct FileChooser {
    title_key: &'static str,
    purpose: Purpose,
    folder: PathBuf,
    /// The list is of the drives, and not of the folder.
    shows_drives: bool,
    listing: BackgroundTask<Listing>,
    name: String,
    /// What the name leads to, once it has been confirmed.
    check: Option<(PathBuf, BackgroundTask<Found>)>,
}

impl FileChooser {
    pub fn to_open(ui: &Ui, cx: &ScreenContext, title_key: &'static str) -> Self {
        Self::new(ui, cx, title_key, Purpose::Open, String::new())
    }

    /// It proposes `stem`, with the time and the extension.
    pub fn to_save(ui: &Ui, cx: &ScreenContext, title_key: &'static str, stem: &str, extension: &'static str) -> Self {
        let name = format!("{stem}-{}.{extension}", cx.now.utc.format("%Y%m%d-%H%M%S"));
        Self::new(ui, cx, title_key, Purpose::Save(extension), name)
    }

    /// It begins where the last file was chosen.
    fn new(ui: &Ui, cx: &ScreenContext, title_key: &'static str, purpose: Purpose, name: String) -> Self {
        let last: Option<PathBuf> = ui.data(|data| data.get_temp(last_folder()));
        let folder = last.or_else(browse::home).unwrap_or_else(|| cx.data_folder.to_owned());
        Self {
            title_key,
            purpose,
            listing: start_listing(&folder),
            folder,
            shows_drives: false,
            name,
            check: None,
        }
    }

    /// `None` until the operator is done.
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) -> Option<Chosen> {
        cx.title(ui, &cx.text(self.title_key));
        let checked = self
            .check
            .as_ref()
            .and_then(|(path, task)| Some((path.clone(), *task.result()?)));
        let mut obstacle = None;
        if let Some((path, found)) = checked {
            match (found, self.purpose) {
                (Found::Folder, _) => {
                    self.name.clear();
                    self.go_to(&path);
                }
                (Found::Other, _) => obstacle = Some("chooser-not-a-file"),
                (Found::Nothing, Purpose::Open) => obstacle = Some("chooser-no-such-file"),
                (_, Purpose::Save(_)) if is_one_of_ours(&path) => obstacle = Some("chooser-not-a-file"),
                (Found::File, Purpose::Save(_)) => return self.ask_to_replace(ui, cx, path),
                (Found::File, Purpose::Open) | (Found::Nothing, Purpose::Save(_)) => return Some(choose(ui, path)),
            }
        }
        let mut chosen = None;
        cx.footer(ui, "chooser", |ui| {
            if cx.button(ui, "back") {
                chosen = Some(Chosen::Nothing);
            }
            self.name_and_confirm(ui, cx);
        });
        self.places(ui, cx);
        if let Some(key) = obstacle {
            cx.banner(ui, cx.tokens.caution, &cx.text(key));
        } else if let Some((_, task)) = &self.check {
            task.show(ui, cx);
        }
        self.items(ui, cx);
        chosen
    }

    fn go_to(&mut self, folder: &Path) {
        self.folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
        self.listing = start_listing(&self.folder);
        self.shows_drives = false;
        self.check = None;
    }

    fn name_and_confirm(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let key = match self.purpose {
            Purpose::Open => "directory-import",
            Purpose::Save(_) => "directory-save",
        };
        let is_ready = !self.name.trim().is_empty() && !self.shows_drives;
        let pressed = cx
            .styled_button(ui, &cx.text(key), ButtonStyle::Plain, is_ready)
            .clicked();
        let name = ui
            .vertical(|ui| cx.wide_text_box(ui, "form-file", &mut self.name, MAX_PATH_LENGTH))
            .inner;
        if name.changed() {
            self.check = None;
        }
        let entered = name.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if is_ready && (pressed || entered) {
            self.check = Some(self.start_check());
            ui.ctx().request_repaint();
        }
    }

    /// The name may be a whole path, with the quotes that Windows copies it in, or may begin with `~/`.
    fn start_check(&self) -> (PathBuf, BackgroundTask<Found>) {
        let name = self.name.trim().trim_matches('"');
        let mut path = match (name.strip_prefix("~/"), browse::home()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => self.folder.join(name),
        };
        let mut items = self.listing.result().into_iter().flat_map(|listing| &listing.items);
        let names_a_folder = name.ends_with(std::path::is_separator);
        if let Some(listed) = items.find(|item| item.name == name) {
            // The name as it is shown may not be quite the file's own.
            path.clone_from(&listed.path);
        } else if let Purpose::Save(extension) = self.purpose
            && path.extension().is_none()
            && !names_a_folder
        {
            path.add_extension(extension);
        }
        let to_look_at = path.clone();
        (path, BackgroundTask::start(move || browse::look_at(&to_look_at)))
    }

    /// Its button is well away from Save, so that a double touch replaces nothing.
    fn ask_to_replace(&mut self, ui: &mut Ui, cx: &ScreenContext, path: PathBuf) -> Option<Chosen> {
        cx.footer(ui, "replace", |ui| {
            if cx.button(ui, "chooser-keep") {
                self.check = None;
            }
        });
        cx.banner(
            ui,
            cx.tokens.caution,
            &cx.fill("chooser-exists", &[("name", &short_path(&path))]),
        );
        if cx.button(ui, "chooser-replace") {
            return Some(choose(ui, path));
        }
        None
    }

    fn places(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        ui.horizontal_wrapped(|ui| {
            let parent = self.folder.parent().filter(|_| !self.shows_drives).map(Path::to_owned);
            let places = [
                ("chooser-up", parent),
                ("chooser-home", browse::home()),
                ("chooser-ours", Some(cx.data_folder.to_owned())),
            ];
            for (key, place) in places {
                let button = cx.styled_button(ui, &cx.text(key), ButtonStyle::Plain, place.is_some());
                if let Some(place) = place.filter(|_| button.clicked()) {
                    self.go_to(&place);
                }
            }
            let style = ButtonStyle::Choice(self.shows_drives);
            if cx.styled_button(ui, &cx.text("chooser-drives"), style, true).clicked() {
                self.listing = BackgroundTask::start(browse::drives);
                self.shows_drives = true;
                self.check = None;
            }
        });
        if !self.shows_drives {
            write_line(ui, &short_path(&self.folder), theme::bold(TEXT), cx.tokens.muted);
        }
    }

    fn items(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let Some(listing) = self.listing.show(ui, cx) else {
            return;
        };
        if listing.is_cut_short {
            cx.muted_text(ui, &cx.text("chooser-cut-short"));
        } else if listing.items.is_empty() {
            cx.muted_text(
                ui,
                &cx.text(if self.shows_drives {
                    "chooser-no-drives"
                } else {
                    "nothing-here"
                }),
            );
        }
        let mut pressed = None;
        ScrollArea::vertical()
            .id_salt((&self.folder, self.shows_drives))
            .auto_shrink(false)
            .show_rows(ui, TOUCH, listing.items.len(), |ui, rows| {
                for item in &listing.items[rows] {
                    if show_item(ui, cx, item, !item.is_folder && item.name == self.name) {
                        pressed = Some(item);
                    }
                }
            });
        match pressed {
            Some(item) if item.is_folder => self.go_to(&item.path.clone()),
            Some(item) => {
                self.name = item.name.clone();
                self.check = None;
            }
            None => {}
        }
    }
}

fn last_folder() -> Id {
    Id::unique("the file chooser's last folder")
}

fn choose(ui: &Ui, path: PathBuf) -> Chosen {
    if let Some(folder) = path.parent() {
        ui.data_mut(|data| data.insert_temp(last_folder(), folder.to_owned()));
    }
    ui.ctx().request_repaint();
    Chosen::File(path)
}

fn start_listing(folder: &Path) -> BackgroundTask<Listing> {
    let folder = folder.to_owned();
    BackgroundTask::start(move || browse::list(&folder))
}

fn is_one_of_ours(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    OUR_EXTENSIONS.iter().any(|ours| extension.eq_ignore_ascii_case(ours))
}

/// Its last two parts, which is what tells one place from another.
fn short_path(path: &Path) -> String {
    let parts: Vec<_> = path.iter().collect();
    let shown = match parts[..] {
        [_, _, _, .., _] => Path::new("…").join(parts[parts.len() - 2..].iter().collect::<PathBuf>()),
        _ => path.to_owned(),
    };
    text::one_line(&shown.to_string_lossy())
}

fn show_item(ui: &mut Ui, cx: &ScreenContext, item: &Item, is_chosen: bool) -> bool {
    let tokens = &cx.tokens;
    let (fill, ink) = if is_chosen {
        (tokens.selected.fill, tokens.selected.ink)
    } else {
        (tokens.button, tokens.text)
    };
    let contents = |ui: &mut Ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let mut font = theme::regular(TEXT);
            if item.is_folder {
                font = theme::bold(TEXT);
                write_line(ui, &cx.text("chooser-folder"), theme::regular(TEXT), tokens.muted);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                write_line(ui, &item.name, font, ink)
            });
        });
    };
    let size = vec2(ui.available_width(), TOUCH);
    cx.tile(ui, &item.name, size, (fill, tokens.button_border), contents)
        .clicked()
}
