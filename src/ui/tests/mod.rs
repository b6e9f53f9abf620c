//! The real screens over a real station on virtual time, worked by pressing labelled controls.
//! `scripts/screenshots` refreshes the pictures that these tests compare.

mod controls;
mod display;
mod files;
mod fit;
mod fixture;
mod glance;
mod inputs;
mod languages;
mod requirements;
mod rules;
mod screens;
mod speed;
mod training;
mod upkeep;
mod window;
