//! Every command that a page may call.
//!
//! To add one, write a `#[tauri::command]` function, list it here and run `./dev bindings`. One that can fail or has to
//! wait is `async` and returns `Result<_, Failure>`.

use tauri::ipc::Invoke;

use crate::{analysis, custody, file_dialogs, home, import_export, job, live, log, studies};

/// Tauri's handler and the pages' typed calls come from one list, so that they cannot differ.
macro_rules! commands {
    ($($($segment:ident)::+,)+) => {
        pub(crate) fn handler() -> impl Fn(Invoke) -> bool + Send + Sync + 'static {
            tauri::generate_handler![$($($segment)::+),+]
        }

        #[test]
        fn the_typescript_calls_and_types_are_the_rust_ones() {
            let mut bindings = crate::bindings::Bindings::new();
            $(bindings.add(&tauri::command_metadata!($($segment)::+), $($segment)::+);)+
            bindings.compare_with_file();
        }
    };
}

commands![
    home::home,
    home::find_bands,
    home::vibrate,
    home::doctor,
    log::log_folder,
    log::save_log,
    file_dialogs::pick_file,
    file_dialogs::pick_folder,
    file_dialogs::pick_new_path,
    file_dialogs::documents_folder,
    job::job_progress,
    job::cancel_job,
    live::session::start,
    live::session::resume,
    live::session::cancel_start,
    live::session::update,
    live::session::act,
    live::session::press_foot_switch,
    live::session::unsaved,
    live::session::give_up_saving,
    live::session::preview,
    live::session::notes,
    live::session::form_fields,
    live::session::end,
    live::session::is_hand_held,
    live::session::finished,
    live::patient_window::place_patient,
    live::quitting::answer_close,
    analysis::review::open_review,
    analysis::review::trace,
    analysis::review::amend,
    analysis::review::correct_forms,
    analysis::review::visits,
    analysis::models::methods,
    analysis::models::compare,
    analysis::models::verify,
    analysis::models::likeness,
    import_export::preview_import,
    import_export::import,
    import_export::export,
    import_export::report,
    custody::backups,
    custody::back_up,
    custody::restore,
    custody::erase,
    studies::studies,
    studies::run_study,
    studies::study_report,
];
