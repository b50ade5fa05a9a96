use crate::hint::program::{Function, Library};
#[derive(Clone, Debug, Default)]
pub(in crate::hint) struct Translation;
impl Translation {
    pub fn get(&self, _: &Library, _: &Function) -> Option<&()> {
        None
    }
}
