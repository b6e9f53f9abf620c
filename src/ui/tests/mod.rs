//! The real screens over a real station on virtual time, worked by pressing labelled controls.
//! `scripts/screenshots` refreshes the pictures that these tests compare.

mod desk;
mod rules;
mod screens;
mod training;
