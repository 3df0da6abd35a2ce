//! Rust's side of `bindings/python/tools/benchmark.py`.
//!
//! It takes files as arguments. For each line `CALL INDEX` on standard input, it makes that call on
//! that file and prints the seconds that it took.

use std::{env, error::Error, fs, hint::black_box, io, time::Instant};

use webcgm::{Document, Fonts, Metafile, RenderOptions, Setup};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result {
    let setup = Setup::new().fonts(Fonts::new().with_system_fonts());
    let open =
        |path: &String| -> Result<Document> { Ok(setup.open(Metafile::parse(&fs::read(path)?)?)?) };
    let paths: Vec<_> = env::args().skip(1).collect();
    let documents = paths.iter().map(open).collect::<Result<Vec<_>>>()?;
    let options = RenderOptions::new().refuse_unreadable(true).threads(1);
    for line in io::stdin().lines() {
        let line = line?;
        let (call, index) = line.split_once(' ').ok_or("expected a call and an index")?;
        let index: usize = index.parse()?;
        let (document, start) = (documents.get(index).ok_or("no such file")?, Instant::now());
        match call {
            "open" => drop(black_box(open(&paths[index])?)),
            "to_png" => drop(black_box(document.render(&options)?.encode_png()?)),
            "to_svg" => drop(black_box(document.render_svg(&options)?)),
            "to_pdf" => drop(black_box(document.render_pdf(&options)?)),
            "render" => drop(black_box(document.render(&options)?.to_rgba())),
            "labels" => drop(black_box(document.picture().labels().collect::<Vec<_>>())),
            _ => return Err(format!("no call is named {call}").into()),
        }
        println!("{}", start.elapsed().as_secs_f64());
    }
    Ok(())
}
