//! Moves reveals and animations on with time.

use std::mem;

use bevy::prelude::*;

use crate::{
    components::{TextAnimation, TextReveal},
    layout::RichTextLayout,
};

/// A [`TextReveal`] has reached the end of its text.
#[derive(EntityEvent, Clone, Debug, PartialEq)]
pub struct RevealFinished {
    /// The rich text.
    pub entity: Entity,
}

pub(crate) fn advance(
    mut reveals: Query<(Entity, &mut TextReveal, &mut RichTextLayout)>,
    mut animations: Query<&mut TextAnimation>,
    time: Res<Time>,
    mut commands: Commands,
) {
    for (entity, mut reveal, mut state) in &mut reveals {
        let is_new_page = mem::take(&mut state.bypass_change_detection().is_new_page);
        if is_new_page && reveal.per_second != 0.0 && !reveal.is_changed() {
            reveal.shown = 0.0;
        }
        let Some(count) = state.get().map(|layout| layout.grapheme_count() as f32) else {
            continue;
        };
        let was_revealed = state.is_revealed && reveal.shown >= count;
        if reveal.shown < count && reveal.per_second != 0.0 {
            reveal.shown = (reveal.shown + reveal.per_second * time.delta_secs()).min(count);
        }
        state.bypass_change_detection().is_revealed = reveal.shown >= count;
        if state.is_revealed && !was_revealed {
            commands.trigger(RevealFinished { entity });
        }
    }
    for mut animation in &mut animations {
        animation.seconds += time.delta_secs();
    }
}
