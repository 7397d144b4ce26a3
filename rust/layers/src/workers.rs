use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::JoinHandle;

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::SetupError;

thread_local! {
    /// Only a worker has one.
    static INTERRUPT: RefCell<Option<Interrupt>> = const { RefCell::new(None) };
}

/// A way to stop work from any thread. Its clones are one and the same.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Stops the work, without waiting. It cannot be taken back.
    pub fn raise(&self) {
        self.0.store(true, Ordering::SeqCst);
    }

    /// Whether it has been raised.
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::SeqCst)
    }

    /// Has this worker's checkpoints look at it from now on.
    pub(crate) fn watch(&self) {
        INTERRUPT.set(Some(self.clone()));
    }

    pub(crate) fn unwatch() {
        INTERRUPT.set(None);
    }
}

/// A private rayon pool that joins its threads when it is dropped, as a library that may be
/// unloaded has to. Parallel iterators in its jobs stay within it.
pub struct Workers {
    // Fields drop in order: the pool tells the threads to end, then they are joined.
    pool: ThreadPool,
    _threads: Joiner,
}

struct Joiner(Vec<JoinHandle<()>>);

impl Drop for Joiner {
    fn drop(&mut self) {
        for thread in self.0.drain(..) {
            // A thread's panic has been reported where it happened.
            let _ = thread.join();
        }
    }
}

impl Workers {
    /// Starts `count` threads. 0 means all cores but one, and at least one.
    pub fn new(count: usize) -> Result<Self, SetupError> {
        Self::interruptible(count, Interrupt::default())
    }

    /// The same. Once `interrupt` is raised, each job unwinds at its next [`checkpoint`].
    pub fn interruptible(count: usize, interrupt: Interrupt) -> Result<Self, SetupError> {
        let spare_cores =
            || std::thread::available_parallelism().map_or(1, |cores| (cores.get() - 1).max(1));
        let mut threads = Joiner(Vec::new());
        let pool = ThreadPoolBuilder::new()
            .start_handler(move |_| interrupt.watch())
            .num_threads(if count == 0 { spare_cores() } else { count })
            // Without a handler, a job's panic aborts the process.
            .panic_handler(drop)
            .spawn_handler(|thread| {
                let builder =
                    std::thread::Builder::new().name(format!("portolan-{}", thread.index()));
                threads.0.push(builder.spawn(|| thread.run())?);
                Ok(())
            })
            .build()
            .map_err(|error| SetupError::Threads(error.to_string()))?;
        Ok(Self { pool, _threads: threads })
    }

    /// Runs `job` in the pool and waits for it.
    pub fn run<T: Send>(&self, job: impl FnOnce() -> T + Send) -> T {
        self.pool.install(job)
    }

    /// Starts `job` in the pool. Dropping the pool waits for it.
    pub fn spawn(&self, job: impl FnOnce() + Send + 'static) {
        self.pool.spawn(job);
    }

    pub(crate) fn count(&self) -> usize {
        self.pool.current_num_threads()
    }

    pub(crate) fn spawn_on_each(&self, job: impl Fn() + Send + Sync + 'static) {
        self.pool.spawn_broadcast(move |_| job());
    }
}

/// In a pool that is [interrupted](Workers::interruptible), or while a scheduler's worker makes a chunk
/// that is [cancelled](crate::Context::is_cancelled), unwinds as a panic does, but silently. Anywhere
/// else it does nothing, in a few nanoseconds. So does it where panics abort.
pub fn checkpoint() {
    let is_raised = || INTERRUPT.with_borrow(|own| own.as_ref().is_some_and(Interrupt::is_raised));
    if cfg!(panic = "unwind") && is_raised() {
        resume_unwind(Box::new("interrupted"));
    }
}

/// Runs `job`, and gives the message of its panic if it has one.
#[doc(hidden)]
pub fn catch_panic<T>(job: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(job)).map_err(|payload| {
        let literal = payload.downcast_ref::<&str>().map(|text| text.to_string());
        literal
            .or_else(|| payload.downcast_ref::<String>().cloned())
            .unwrap_or_else(|| "no message".into())
    })
}
