//! Options by name, their descriptions, and the progress callback.

use std::ffi::{CString, c_char, c_void};
use std::ops::ControlFlow;
use std::ptr::{null, null_mut};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicPtr, Ordering};

use super::guard::{Code, guard, guard_or};
use super::pointers::{c_string, copy_out, create, named, required, size, text};
use crate::error::{Error, Result};
use crate::options::{OptionInfo, Options};
use crate::run::{Progress, ProgressCallback};

/// Sees both bounds while a solve runs, and stops it by returning anything but 0.
///
/// It runs on the thread that called the solve, at the start and about 20 times a second.
/// `modularity` is -infinity until there is a partition, and `upper_bound` is +infinity until
/// there is a bound. It must return: no longjmp, no exception. It may call modsdp, but may not
/// change or free the graph or the bound that is being worked on.
pub type ProgressFunction = Option<
    unsafe extern "C" fn(
        user_data: *mut c_void,
        seconds: f64,
        modularity: f64,
        upper_bound: f64,
    ) -> i32,
>;

/// Hears one line of the solver's log, without its line ending. `line` lasts until it returns.
///
/// It runs on the thread that called the solve, under the same rules as the progress callback.
pub type LogFunction = Option<unsafe extern "C" fn(user_data: *mut c_void, line: *const c_char)>;

/// Settings for reading, scoring and solving. Where it is only read, NULL means the defaults.
#[derive(Clone)]
pub struct OptionsHandle {
    pub(super) options: Options,
    progress: ProgressFunction,
    user_data: *mut c_void,
}

impl Default for OptionsHandle {
    fn default() -> Self {
        Self {
            options: Options::default(),
            progress: None,
            user_data: null_mut(),
        }
    }
}

pub(super) fn settings(handle: Option<&OptionsHandle>) -> Options {
    handle.map_or_else(Options::default, |handle| handle.options.clone())
}

/// Runs `work` on a copy of the handle, so that a callback may change or free the original.
pub(super) unsafe fn with_progress<T>(
    handle: *const OptionsHandle,
    work: impl FnOnce(&Options, Option<ProgressCallback<'_>>) -> T,
) -> T {
    let handle = unsafe { handle.as_ref() }.cloned().unwrap_or_default();
    let Some(function) = handle.progress else {
        return work(&handle.options, None);
    };
    let user_data = handle.user_data;
    let mut callback = |now: &Progress| {
        let answer = unsafe { function(user_data, now.seconds, now.modularity, now.upper_bound) };
        match answer {
            0 => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        }
    };
    work(&handle.options, Some(&mut callback))
}

/// Makes a set of options with their defaults.
///
/// Free `*out` with modsdp_options_free. Thread-safe. Errors: INVALID_INPUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_options_new(out: *mut *mut OptionsHandle) -> Code {
    guard(|| unsafe { create(out, || Ok(OptionsHandle::default())) })
}

/// Frees a set of options; NULL does nothing. No other thread may be using it. Never fails.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_options_free(options: Option<Box<OptionsHandle>>) {
    drop(options);
}

/// Sets an option from text such as "4", "inf", "true" or "admm". In a name, - and _ are the same.
///
/// No other thread may be using the options.
/// Errors: INVALID_INPUT; INVALID_OPTION, with a message that lists what is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_options_set(
    options: Option<&mut OptionsHandle>,
    name: *const c_char,
    value: *const c_char,
) -> Code {
    guard(|| unsafe { set(options, name, text(value, "value")?) })
}

/// As modsdp_options_set, from a number. A boolean option takes 0 or 1.
///
/// No other thread may be using the options. Errors: INVALID_INPUT, INVALID_OPTION.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_options_set_number(
    options: Option<&mut OptionsHandle>,
    name: *const c_char,
    value: f64,
) -> Code {
    guard(|| unsafe { set(options, name, &value.to_string()) })
}

unsafe fn set(handle: Option<&mut OptionsHandle>, name: *const c_char, value: &str) -> Result<()> {
    let options = &mut required(handle, "options")?.options;
    options.set(unsafe { text(name, "name") }?, value).map(drop)
}

/// Copies an option's value into the caller's buffer, as text that modsdp_options_set accepts.
///
/// `capacity` counts the final NUL. Thread-safe. Errors: INVALID_INPUT, INVALID_OPTION.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_options_get(
    options: Option<&OptionsHandle>,
    name: *const c_char,
    value: *mut c_char,
    capacity: u64,
) -> Code {
    guard(|| unsafe {
        let found = c_string(&settings(options).get(text(name, "name")?)?);
        copy_out(found.as_bytes_with_nul(), value.cast(), capacity, "value")
    })
}

/// Sets the progress callback of the solves that use these options; NULL removes it.
///
/// `user_data` stays the caller's, and is only handed to the callback.
/// No other thread may be using the options. Errors: INVALID_INPUT.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_options_set_progress(
    options: Option<&mut OptionsHandle>,
    callback: ProgressFunction,
    user_data: *mut c_void,
) -> Code {
    guard(|| {
        let handle = required(options, "options")?;
        (handle.progress, handle.user_data) = (callback, user_data);
        Ok(())
    })
}

/// Sets the log callback of the solves that use these options; NULL removes it.
///
/// It has heard every line when a solve returns. The lines are for people, and their layout may
/// change. `user_data` stays the caller's, and is only handed to the callback.
/// No other thread may be using the options. Errors: INVALID_INPUT.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_options_set_log(
    options: Option<&mut OptionsHandle>,
    callback: LogFunction,
    user_data: *mut c_void,
) -> Code {
    guard(|| {
        let options = &mut required(options, "options")?.options;
        options.listener = None;
        if let Some(function) = callback {
            // A listener must be `Send`, though only the calling thread runs it.
            let user_data = AtomicPtr::new(user_data);
            options.log(move |line| unsafe {
                function(user_data.load(Ordering::Relaxed), c_string(line).as_ptr());
            });
        }
        Ok(())
    })
}

/// The number of options that there are. Thread-safe; never fails.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_option_count() -> u64 {
    Options::list().len() as u64
}

/// Describes option number `index`. `field` is one of:
///
///   "name"      its name, with underscores
///   "type"      "boolean", "integer", "real", "choice" or "text"
///   "allowed"   the values that it takes, in words
///   "default"   its default, as text
///   "used_by"   which of read, score, solve, bound, round, verify, describe, margins and
///               significance use it, separated by spaces. Profiles, margins and significance also
///               use the options of solve.
///   "help"      one line on what it does
///
/// The string is static. Thread-safe; NULL if there is no such option or field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modsdp_option_info(index: u64, field: *const c_char) -> *const c_char {
    static DESCRIPTIONS: LazyLock<Vec<Description>> =
        LazyLock::new(|| Options::list().iter().map(describe).collect());
    guard_or(null(), || {
        let count = DESCRIPTIONS.len();
        let missing = || Error::invalid(format!("there is no option {index} among {count}"));
        let description = DESCRIPTIONS.get(size(index)).ok_or_else(missing)?;
        Ok(named(description, unsafe { text(field, "field") }?)?.as_ptr())
    })
}

type Description = [(&'static str, CString); 6];

fn describe(option: &OptionInfo) -> Description {
    let used_by: Vec<_> = option.used_by().collect();
    [
        ("name", c_string(option.name())),
        ("type", c_string(option.kind())),
        ("allowed", c_string(&option.allowed())),
        ("default", c_string(&option.default_value())),
        ("used_by", c_string(&used_by.join(" "))),
        ("help", c_string(option.help())),
    ]
}
