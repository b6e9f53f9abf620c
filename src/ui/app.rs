//! The whole screen: the frame, and which page or procedure is in the middle of it.

use std::{cell::RefCell, path::PathBuf, time::Duration};

use egui::{CentralPanel, Frame, Margin, Panel, Ui};

use super::{
    command::UiCommand,
    context::ScreenContext,
    frame::{self, DistressButton, Keypad},
    keyboard::Keyboard,
    page::{Page, TrainingPage},
    pages::{self, PageStates},
    procedure,
    side::Side,
    theme::{GAP, MARGIN, Tokens},
    training::TrainingScreens,
    viewport::Viewport,
    widgets::Widgets,
    words::Words,
};
use crate::{
    controller::{Action, Card, Id, Now, procedures::ProcedureKind},
    dsc::Category,
    sim::Trainer,
    station::{Request, View},
    store::Language,
};

// The widths were chosen by eye. The tests check that every language fits them.
const RAIL_WIDTH: f32 = 184.0;
/// The plot takes what the middle does not need, up to half.
const MIDDLE_WIDTH: f32 = 716.0;
const SIDE_WIDTH: f32 = 300.0;
/// The training column, where no plot is above it.
const TRAINING_WIDTH: f32 = 240.0;
/// Narrower than this, the plot gives its room to the middle.
const WIDE: f32 = 1200.0;

pub struct App {
    pub(super) words: Words,
    /// The language for as long as the operator has chosen none.
    pub system_language: Language,
    pub viewport: Viewport,
    keyboard: Keyboard,
    keypad: Keypad,
    data_folder: PathBuf,
    page: Page,
    page_states: PageStates,
    /// A page that a distress took the screen from. What was typed on it is kept.
    interrupted: Option<Page>,
    /// The procedure on show, which need not be the active one.
    shown_procedure: Option<Id>,
    composing: Option<crate::dsc::Area>,
    last_active: Option<Id>,
    newest: Id,
    last_touched: Duration,
    pub(super) distress_button: DistressButton,
    /// The operator has tried to close the window on an alert that still stands.
    pub closing: bool,
    /// A question was on show in the last frame.
    was_asking: bool,
    /// When Silence was last pressed with nothing but a fault to silence.
    silenced: Option<Duration>,
}

fn fixed(panel: Panel, frame: Frame) -> Panel {
    panel.frame(frame).resizable(false)
}

impl App {
    pub fn new(trainer: Option<Trainer>, data_folder: PathBuf, view: &View) -> Self {
        let page = if view.snapshot.ship.mmsi.is_none() {
            Page::Identity
        } else if trainer.as_ref().and_then(Trainer::course).is_some() {
            Page::Training(TrainingPage::Briefing)
        } else {
            Page::Watch
        };
        let mut page_states = PageStates::default();
        page_states.training = trainer.map(TrainingScreens::new);
        Self {
            words: Words::new(view.settings.screen.language.unwrap_or_default()),
            system_language: Language::default(),
            viewport: Viewport::default(),
            keyboard: Keyboard::default(),
            keypad: Keypad::default(),
            data_folder,
            page,
            page_states,
            interrupted: None,
            shown_procedure: None,
            composing: None,
            last_active: None,
            newest: 0,
            last_touched: Duration::ZERO,
            distress_button: DistressButton::default(),
            closing: false,
            was_asking: false,
            silenced: None,
        }
    }

    pub fn trainer(&mut self) -> Option<&mut Trainer> {
        self.page_states.training.as_mut().map(|training| &mut training.trainer)
    }

    /// The procedure in the middle of the screen.
    pub(super) fn on_show(&self) -> Option<Id> {
        if self.page == Page::Watch {
            self.shown_procedure
        } else {
            None
        }
    }

    pub fn show_why_not_closing(&mut self, view: &View) {
        if let Some(alert) = view.snapshot.open_alert() {
            self.closing = true;
            self.page = Page::Watch;
            self.shown_procedure = Some(alert.procedure.id);
        }
    }

    /// Gives back what that needs of the station.
    pub fn ask_before_closing(&mut self, view: &View) -> Option<UiCommand> {
        if self.page != Page::ConfirmClose {
            self.page_states.before_closing = Some(self.page);
            if self.page != Page::Watch {
                self.interrupted = Some(self.page);
            }
        }
        self.apply(UiCommand::OpenPage(Page::ConfirmClose), view)
    }

    pub fn start_first_run(&mut self, view: &View) {
        self.apply(UiCommand::OpenPage(Page::FirstRun), view);
    }

    /// The first run reconnects the terminal, and goes on with the new one.
    pub fn continue_first_run(&mut self, former: &mut Self) {
        if former.page == Page::FirstRun && self.trainer().is_none() {
            self.page = Page::FirstRun;
            self.page_states.first_run = std::mem::take(&mut former.page_states.first_run);
        }
    }

    /// Draws one frame, and gives back what the operator asked of the world outside the screen.
    pub fn show(&mut self, ui: &mut Ui, view: &View, now: Now) -> Vec<UiCommand> {
        let replayed = self.trainer().and_then(Trainer::advance_replay);
        let commands = match &replayed {
            Some((view, now)) => self.draw(ui, view, *now),
            None => self.draw(ui, view, now),
        };
        // A replay numbers its cards afresh, and only shows: nothing pressed in it reaches a station.
        let was_replaying = replayed.is_some();
        let is_replaying = self.trainer().is_some_and(|trainer| trainer.is_replaying());
        match (was_replaying, is_replaying) {
            (false, false) => return commands,
            (false, true) => {
                self.newest = 0;
                self.last_active = None;
            }
            (true, false) => self.newest = Id::MAX,
            (true, true) => {}
        }
        Vec::new()
    }

    fn draw(&mut self, ui: &mut Ui, view: &View, now: Now) -> Vec<UiCommand> {
        self.follow(view, now, ui.input(|input| !input.events.is_empty()));
        let screen = &view.settings.screen;
        let language = screen.language.unwrap_or(self.system_language);
        if self.words.language != language {
            self.words = Words::new(language);
        }
        self.viewport.follow(ui.ctx(), screen);
        let tokens = Tokens::dimmed(view.settings.palette, screen.brightness_percent);
        tokens.apply(ui.ctx());
        ui.set_style(ui.ctx().global_style());
        let training = self.page_states.training.is_some();
        let cx = ScreenContext {
            view,
            now,
            training,
            data_folder: &self.data_folder,
            widgets: Widgets {
                tokens,
                words: &self.words,
                controls: training.then(RefCell::default),
            },
            commands: RefCell::default(),
        };
        self.keyboard.begin(ui, &cx);
        if let Some(training) = &mut self.page_states.training {
            training.update(ui, &cx);
        }
        let wide = ui.available_width() >= WIDE;
        let on_show = self.on_show();
        fixed(Panel::top("top"), Frame::new().fill(tokens.bar))
            .exact_size(frame::TOP_BAR_HEIGHT)
            .show(ui, |ui| frame::top_bar(ui, &cx, RAIL_WIDTH, on_show, self.silenced));
        let is_standby = self.page == Page::Watch && on_show.is_none();
        fixed(Panel::left("rail"), Frame::new().fill(tokens.section))
            .exact_size(RAIL_WIDTH)
            .show(ui, |ui| {
                let open = if on_show.is_some() { None } else { Some(self.page) };
                frame::rail(ui, &cx, open, wide, &mut self.distress_button);
            });
        if self.keypad.is_wanted(ui.ctx(), screen.keypad) {
            fixed(Panel::bottom("keypad"), Frame::new().fill(tokens.bar).inner_margin(GAP))
                .exact_size(frame::KEYPAD_HEIGHT + 2.0 * GAP)
                .show(ui, |ui| self.keypad.show(ui, &cx));
        }
        let composing = self.composing.take();
        let side = Side {
            // Standby lists the faults itself.
            has_notices: !is_standby,
            has_plot: wide && !self.page.needs_the_width(),
            has_aids: !self.page.needs_the_width(),
            on_show,
            composing,
        };
        let has_side = side.has_plot || training;
        if has_side {
            let room = ui.available_width();
            let width = if side.has_plot {
                (room - MIDDLE_WIDTH).clamp(SIDE_WIDTH, room.max(2.0 * SIDE_WIDTH) / 2.0)
            } else {
                TRAINING_WIDTH
            };
            fixed(Panel::right("side"), Frame::new().fill(tokens.section))
                .exact_size(width)
                .show(ui, |ui| side.show(ui, &cx, &mut self.page_states));
        }
        let margin = Margin::symmetric(MARGIN as i8, GAP as i8);
        let middle = Frame::new().fill(tokens.background).inner_margin(margin);
        CentralPanel::default().frame(middle).show(ui, |ui| {
            // One scope, so that what comes and goes here does not change the identity of the page's controls.
            ui.scope(|ui| {
                if side.has_notices && !has_side {
                    frame::show_notices(ui, &cx);
                }
                frame::strip_of_cards(ui, &cx, self.page, on_show);
            });
            self.keyboard.enter_middle(ui);
            let mut cards = view.snapshot.cards.iter();
            match (
                &view.snapshot.question,
                cards.find(|card| Some(card.procedure.id) == on_show),
            ) {
                (Some(question), _) => procedure::question(ui, &cx, question, self.closing),
                (None, Some(card)) => procedure::show(ui, &cx, card, self.closing),
                (None, None) => pages::show(ui, &cx, self.page, &mut self.page_states),
            }
        });
        if let Some(training) = &self.page_states.training {
            training.frame(ui, &cx);
            training.ring_next_control(ui, &cx);
        }
        self.keyboard.end(ui);

        let tick = if view.snapshot.alarms.is_empty() && view.snapshot.cards.is_empty() {
            1000 - now.utc.timestamp_subsec_millis().min(999)
        } else {
            500 - now.elapsed.subsec_millis() % 500
        };
        ui.ctx()
            .request_repaint_after(Duration::from_millis(u64::from(tick) + 25));
        let commands = cx.commands.into_inner();
        let is_silence = |command: &UiCommand| matches!(command, UiCommand::Station(Request::Act(Action::Silence)));
        if commands.iter().any(is_silence) {
            let is_of_a_call = view.snapshot.alarms.iter().any(|alarm| alarm.procedure.is_some());
            self.silenced = if is_of_a_call { None } else { Some(now.elapsed) };
        }
        let commands = commands
            .into_iter()
            .filter_map(|command| self.apply(command, view))
            .collect();
        if self.composing != composing {
            ui.ctx().request_repaint();
        }
        commands
    }

    /// Carries out the commands that concern only the screen, and passes on the rest.
    fn apply(&mut self, command: UiCommand, view: &View) -> Option<UiCommand> {
        match command {
            UiCommand::OpenPage(page) => {
                if self.interrupted.take_if(|interrupted| *interrupted == page).is_none() && page != self.page {
                    self.page_states.open(page, view);
                }
                self.page = page;
            }
            UiCommand::ShowProcedure(id) => {
                self.page = Page::Watch;
                self.shown_procedure = id;
            }
            UiCommand::OutlineArea(area) => {
                self.composing = Some(area);
                return None;
            }
            other => return Some(other),
        }
        // The screen does not sit behind a question: going elsewhere answers it with no.
        if view.snapshot.question.is_some() {
            Some(UiCommand::Station(Request::Act(Action::Back)))
        } else {
            None
        }
    }

    /// Keeps the middle of the screen on what matters now.
    fn follow(&mut self, view: &View, now: Now, touched: bool) {
        let cards = &view.snapshot.cards;
        let active = cards.iter().find(|card| card.active).map(|card| card.procedure.id);
        if active.is_some() && active != self.last_active {
            self.shown_procedure = active;
        }
        self.last_active = active;
        let is_ours = |card: &Card| match &card.procedure.kind {
            ProcedureKind::SendingDistress(_) | ProcedureKind::Communications(_) => true,
            ProcedureKind::SendingCall(sent) => !sent.is_late(),
            ProcedureKind::ReceivedDistress(received) => received.own_relay().is_some(),
            _ => false,
        };
        for card in cards.iter().filter(|card| card.procedure.id > self.newest) {
            if is_ours(card) || card.procedure.behaviour().priority() == Category::Distress {
                if self.page != Page::Watch && !is_ours(card) {
                    self.interrupted = Some(self.page);
                }
                self.page = Page::Watch;
                self.shown_procedure = Some(card.procedure.id);
            }
        }
        self.newest = cards.iter().map(|card| card.procedure.id).fold(self.newest, Id::max);
        if self
            .shown_procedure
            .is_some_and(|id| !cards.iter().any(|card| card.procedure.id == id))
        {
            self.shown_procedure = active;
        }
        let is_asking = view.snapshot.question.is_some();
        if view.snapshot.open_alert().is_none() || (self.was_asking && !is_asking) {
            self.closing = false;
        }
        self.was_asking = is_asking;

        // 5.3.3 h: a menu that is left alone closes.
        let idle = view
            .snapshot
            .ship
            .setup
            .menu_timeout()
            .is_some_and(|timeout| now.elapsed >= self.last_touched + timeout);
        let has_nothing_to_go_back_to = self.page == Page::FirstRun && !view.has_radio();
        if touched || has_nothing_to_go_back_to {
            self.last_touched = now.elapsed;
        } else if idle && !matches!(self.page, Page::Identity | Page::Training(_)) {
            self.page = Page::Watch;
            self.interrupted = None;
        }
    }
}
