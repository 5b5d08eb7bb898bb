//! Escape, heard without the page.
//!
//! A native menu hears its key even when the page has hung. On Windows the web view keeps every key from the menu
//! (wry issue 451), so there a hung page stops the motor only by missing its heartbeat, within two seconds.

use regrasp_clinic::Action;
use tauri::menu::{Menu, MenuItem, Submenu};
use tauri::{AppHandle, Manager};

use crate::state::AppState;

pub(crate) fn add_menu(app: &AppHandle) -> tauri::Result<()> {
    let stop = MenuItem::with_id(app, "stop", "Stop the motor", true, Some("Escape"))?;
    let menu = if cfg!(target_os = "macos") { Menu::default(app)? } else { Menu::new(app)? };
    menu.append(&Submenu::with_items(app, "Motor", true, &[&stop])?)?;
    app.set_menu(menu)?;
    app.on_menu_event(move |app, event| {
        if event.id() == stop.id() {
            stop_motor(app);
        }
    });
    Ok(())
}

pub(crate) fn stop_motor(app: &AppHandle) {
    if let Some(session) = app.state::<AppState>().session() {
        drop(session.act(Action::Stop));
    }
}
