//! What the window does with a frame's commands and with its own events. The screen tests go
//! through the same two functions; `send` is the way to the station.

use egui::{Context, ViewportCommand};

use super::{
    app::App,
    command::{Mode, UiCommand},
};
use crate::{
    controller::Closing,
    station::{Request, View},
};

/// Gives back the station to open in this one's place, if one was asked for.
pub fn commands(app: &mut App, commands: Vec<UiCommand>, mut send: impl FnMut(Request)) -> Option<Mode> {
    for command in commands {
        match command {
            UiCommand::Station(request) => send(request),
            UiCommand::Instruct(instruction) => {
                if let Some(trainer) = app.trainer() {
                    trainer.instruct(instruction);
                }
                send(Request::Wake);
            }
            UiCommand::Reopen(mode) => return Some(mode),
            UiCommand::CloseWindow => app.viewport.confirm_close(),
            // The app has carried these out itself.
            UiCommand::OpenPage(_) | UiCommand::ShowProcedure(_) | UiCommand::OutlineArea(_) => {}
        }
    }
    None
}

/// Before each frame, and also while the window is hidden.
pub fn window_events(context: &Context, app: &mut App, view: &View, mut send: impl FnMut(Request)) {
    app.viewport.call_attention(context, !view.snapshot.alarms.is_empty());
    app.viewport.close_if_confirmed(context);
    if !context.input(|input| input.viewport().close_requested()) {
        return;
    }
    let is_confirmed = app.viewport.take_close_confirmation();
    // An exercise may be given up at any point.
    if app.trainer().is_some_and(|trainer| trainer.course().is_some()) {
        return;
    }
    let Closing::Refused { instead } = view.snapshot.closing() else {
        // Neither the simulator nor a station that has stopped has a watch to lose.
        if !is_confirmed && app.trainer().is_none() && !view.is_frozen() {
            keep_open(context);
            if let Some(UiCommand::Station(request)) = app.ask_before_closing(view) {
                send(request);
            }
        }
        return;
    };
    keep_open(context);
    app.show_why_not_closing(view);
    if let Some(trainer) = app.trainer() {
        trainer.set_speed(1);
    }
    if let Some(action) = instead {
        send(Request::Act(action));
    }
}

fn keep_open(context: &Context) {
    context.send_viewport_cmd(ViewportCommand::CancelClose);
    context.send_viewport_cmd(ViewportCommand::Minimized(false));
}
