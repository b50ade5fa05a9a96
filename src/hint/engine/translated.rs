use crate::hint::{
    machine::Machine,
    program::{Function, Library},
    stack::Step,
};
impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    pub fn run_translated(
        &mut self,
        _: &Library,
        _: &Function,
        _: &(),
        _: &mut [i64],
        d: usize,
    ) -> Step<usize> {
        Ok(d)
    }
}
