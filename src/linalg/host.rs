//! Finds out which BLAS the process has, and keeps it safe and on the calling thread.
//!
//! OpenBLAS comes in three builds. The threads of two of them spin, which slows small matrices down
//! and is ruinous on a busy machine. The third has no threads, and no locks on its buffers either.
//! FlexiBLAS stands before a library of the user's choice, and passes a thread count on to it.
//! All is looked up at run time, because a host such as R picks its BLAS after this library is built.

use std::ffi::{CStr, c_int, c_void};
use std::mem::transmute;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::error::{Error, Result};

type Getter = unsafe extern "C" fn() -> c_int;
type Setter = unsafe extern "C" fn(c_int);

/// What `openblas_get_parallel` returns.
const SERIAL: c_int = 0;
const OWN_THREADS: c_int = 1;

/// The host's BLAS and LAPACK.
pub(crate) struct Host {
    /// It beats our own products, and threads may call it at once.
    pub(super) has_fast_products: bool,
    /// It must be called by one thread at a time.
    serial: bool,
    /// Its integers have 64 bits, so it would misread every call.
    has_wide_integers: bool,
    /// OpenBLAS's or FlexiBLAS's own thread count, which is one for the whole process.
    process_threads: Option<(Getter, Setter)>,
    /// OpenMP's count, which each thread has for itself, and OpenBLAS reads anew in each call.
    /// Behind FlexiBLAS, only its setter reaches that count.
    set_openmp_threads: Option<Setter>,
}

/// What the running solves share.
struct Solves {
    count: usize,
    host_threads: c_int,
    /// Held during a call to a serial library.
    turn: Option<Arc<Mutex<()>>>,
    /// A forked child inherits the count and the turn, but none of the solves.
    process: u32,
}

static SOLVES: Mutex<Solves> = Mutex::new(Solves {
    count: 0,
    host_threads: 1,
    turn: None,
    process: 0,
});

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Host {
    /// Looks only at the libraries that define these routines, and at those that they load. Any
    /// other BLAS in the process, such as NumPy's, is left alone.
    pub(super) fn defining(blas: *const (), lapack: *const (), has_wide_integers: bool) -> Self {
        // SAFETY: OpenBLAS, FlexiBLAS and OpenMP declare the functions with these types.
        unsafe {
            let getter = |near, name| symbol(near, name).map(|f| transmute::<_, Getter>(f));
            let setter = |near, name| symbol(near, name).map(|f| transmute::<_, Setter>(f));
            let build = |near| getter(near, c"openblas_get_parallel").map(|get| get());
            let both = [blas, lapack];
            let serial = both.into_iter().any(|near| build(near) == Some(SERIAL));
            let threaded = both.into_iter().find(|&n| build(n) == Some(OWN_THREADS));
            let flexiblas = both.into_iter().find_map(|near| {
                let get = getter(near, c"flexiblas_get_num_threads");
                get.zip(setter(near, c"flexiblas_set_num_threads"))
            });
            let openblas = threaded.and_then(|near| {
                let get = getter(near, c"openblas_get_num_threads");
                get.zip(setter(near, c"openblas_set_num_threads"))
            });
            let openmp = both
                .into_iter()
                .find_map(|near| setter(near, c"omp_set_num_threads"));
            Self {
                has_fast_products: !serial && build(blas).is_some(),
                serial,
                has_wide_integers,
                process_threads: flexiblas.or(openblas),
                set_openmp_threads: flexiblas.map(|(_, set)| set).or(openmp),
            }
        }
    }

    /// Refuses a library that cannot be called. It comes before any call.
    pub fn check(&self) -> Result<()> {
        if !self.has_wide_integers {
            return Ok(());
        }
        Err(Error::invalid(
            "the LAPACK in this process has 64-bit integers (ILP64), and modsdp needs 32-bit ones; \
             load or link such a build, like libopenblas in place of libopenblas64, or use \
             modsdp's wheel or archive, which carry their own",
        ))
    }

    /// To be called by each thread that we start. The host's threads keep their settings.
    pub fn prepare_thread(&self) {
        if let Some(set) = self.set_openmp_threads {
            // SAFETY: any thread may set its own count.
            unsafe { set(1) };
        }
    }

    /// Every call to the library goes through here.
    pub(super) fn call(&self, routine: impl FnOnce()) {
        if !self.serial {
            return routine();
        }
        let turn = lock(&SOLVES).turn.get_or_insert_default().clone();
        let _turn = lock(&turn);
        routine();
    }

    /// To be held during a solve. The last solve to end puts the host's thread count back.
    pub fn hold(&self) -> OneBlasThread<'_> {
        let mut solves = lock(&SOLVES);
        if solves.count == 0 {
            solves.host_threads = self.exchange_threads(1);
        }
        if solves.process != std::process::id() {
            (solves.process, solves.count, solves.turn) = (std::process::id(), 0, None);
        }
        solves.count += 1;
        OneBlasThread(self)
    }

    /// Sets the library's own thread count and returns the one before.
    fn exchange_threads(&self, count: c_int) -> c_int {
        let Some((get, set)) = self.process_threads else {
            return count;
        };
        // SAFETY: neither function has a precondition.
        unsafe {
            let before = get();
            if before != count {
                set(count);
            }
            before
        }
    }
}

/// While one of these lives, the library uses none of its own threads.
pub(crate) struct OneBlasThread<'a>(&'a Host);

impl Drop for OneBlasThread<'_> {
    fn drop(&mut self) {
        let mut solves = lock(&SOLVES);
        solves.count -= 1;
        if solves.count == 0 {
            self.0.exchange_threads(solves.host_threads);
        }
    }
}

/// A function in the library that holds the address `near`, or in one that it loads.
#[cfg(unix)]
fn symbol(near: *const (), name: &CStr) -> Option<*mut c_void> {
    // SAFETY: the names end in NUL. The library was loaded before, and stays so after `dlclose`.
    let function = unsafe {
        let mut place: libc::Dl_info = std::mem::zeroed();
        let library = match libc::dladdr(near.cast(), &mut place) {
            0 => std::ptr::null_mut(),
            _ => libc::dlopen(place.dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD),
        };
        if library.is_null() {
            // The address is in the program itself.
            libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr())
        } else {
            let function = libc::dlsym(library, name.as_ptr());
            libc::dlclose(library);
            function
        }
    };
    (!function.is_null()).then_some(function)
}

#[cfg(not(unix))]
fn symbol(_: *const (), _: &CStr) -> Option<*mut c_void> {
    None
}
