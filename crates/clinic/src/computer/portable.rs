//! Windows and macOS. Safe code can keep them awake, but cannot hear them lock or go to sleep.

use std::sync::Arc;
use std::thread;

use super::{ANSWER_WITHIN, LOOK_EVERY, Shortfall, Watched, spawn};

pub(super) fn watch(session: Arc<dyn Watched>) -> Vec<Shortfall> {
    // Windows ties the request to the thread that made it.
    let answer = spawn("keep-awake", move |answer| {
        let request = keepawake::Builder::default()
            .display(true)
            .idle(true)
            .app_name("Regrasp")
            .reason("A therapy session is running")
            .create();
        let _ = answer.send(request.is_ok());
        while request.is_ok() && !session.is_over() {
            thread::sleep(LOOK_EVERY);
        }
    });
    let is_kept_awake = answer.recv_timeout(ANSWER_WITHIN).unwrap_or(false);
    (!is_kept_awake).then_some(Shortfall::NotKeptAwake).into_iter().chain([Shortfall::NotHeard]).collect()
}
