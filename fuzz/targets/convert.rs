#![no_main]

webcgm_fuzz::program!();
