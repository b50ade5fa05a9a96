//! How a cache hears that something it works for has gone, without asking each frame.

use std::{
    mem,
    sync::{
        Arc, Mutex, MutexGuard, OnceLock, PoisonError, Weak,
        atomic::{AtomicU64, Ordering},
    },
};

type Ids = Mutex<Vec<u64>>;

/// A number above zero that is never given twice.
pub(crate) fn unique_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// A unique number. Dropping it tells every [`Releases`] that watches it.
#[derive(Debug)]
pub(crate) struct Identity {
    id: u64,
    /// Apart from the rest, as one watcher is the rule and needs no allocation.
    first_watcher: OnceLock<Weak<Ids>>,
    other_watchers: Mutex<Vec<Weak<Ids>>>,
}

impl Identity {
    pub fn new() -> Self {
        Self {
            id: unique_number(),
            first_watcher: OnceLock::new(),
            other_watchers: Mutex::default(),
        }
    }

    pub fn id(&self) -> u64 {
        self.id
    }
}

impl Drop for Identity {
    fn drop(&mut self) {
        let others = self.other_watchers.get_mut();
        let others = others.unwrap_or_else(PoisonError::into_inner);
        let watchers = self.first_watcher.get().into_iter().chain(&*others);
        for ids in watchers.filter_map(Weak::upgrade) {
            lock(&ids).push(self.id);
        }
    }
}

/// The ids of watched identities that have been dropped, on any thread.
#[derive(Debug, Default)]
pub(crate) struct Releases(Arc<Ids>);

impl Releases {
    /// Watching one identity twice reports it once.
    pub fn watch(&self, identity: &Identity) {
        let is_ours = |watcher: &Weak<Ids>| watcher.as_ptr() == Arc::as_ptr(&self.0);
        let first = &identity.first_watcher;
        if is_ours(first.get_or_init(|| Arc::downgrade(&self.0))) {
            return;
        }
        let mut others = lock(&identity.other_watchers);
        if !others.iter().any(is_ours) {
            others.retain(|watcher| watcher.upgrade().is_some());
            others.push(Arc::downgrade(&self.0));
        }
    }

    /// The ids released since the last call.
    pub fn take(&self) -> Vec<u64> {
        mem::take(&mut lock(&self.0))
    }
}

/// A list of ids stays sound whatever panicked while it was held.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::{Identity, Releases};

    #[test]
    fn each_watcher_hears_of_a_drop_once() {
        let [first, second, idle] = [(); 3].map(|()| Releases::default());
        let identity = Identity::new();
        let id = identity.id();
        for watcher in [&first, &second, &first, &second] {
            watcher.watch(&identity);
        }
        assert_eq!(first.take(), []);
        drop(identity);
        assert_eq!(first.take(), [id]);
        assert_eq!(second.take(), [id]);
        assert_eq!(idle.take(), []);
        assert_eq!(first.take(), []);
    }
}
