//! Draws frames in Bevy, and checks their pixels. The frames are left in `target/tmp`.

mod flat;
mod harness;
mod links;
mod nodes;
mod picture;
mod scene;
mod specimen;
mod stock;
mod upkeep;
