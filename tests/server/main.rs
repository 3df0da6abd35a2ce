//! `webcgm serve`, run as a process on a free port of the loopback interface.

#![cfg(feature = "serve")]

mod caching;
mod confinement;
#[path = "../command/fixture.rs"]
mod fixture;
mod pressure;
mod products;

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    process::{Child, Stdio},
    sync::mpsc::{self, Receiver},
    thread,
};

use fixture::{Folder, HIDE_LEFT, Png, parts};

/// Serves `site`, which holds `a.cgm`, `sub/b.cgm` and `sub/hide.xcf`.
struct Server {
    folder: Folder,
    process: Child,
    address: String,
    log: Receiver<String>,
}

impl Server {
    fn start(options: &str) -> Self {
        let folder = Folder::new();
        folder.write("site/a.cgm", parts());
        folder.write("site/sub/b.cgm", parts());
        folder.write("site/sub/hide.xcf", HIDE_LEFT);
        let mut command = folder.command(&format!("serve site --listen 127.0.0.1:0 {options}"));
        let mut process = command.stderr(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(process.stderr.take().unwrap()).lines().map_while(Result::ok);
        let (sender, log) = mpsc::sync_channel::<String>(0);
        thread::spawn(move || lines.for_each(|line| drop(sender.send(line))));
        let greeting = log.recv().unwrap();
        let address = greeting.split_once("http://").unwrap().1.trim_end_matches('/').to_owned();
        Self { folder, process, address, log }
    }

    /// Sends a request as it is written, where a client library would tidy its path.
    fn open(&self, request: &str, headers: &str, body: &[u8]) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let host = &self.address;
        let head =
            format!("{request} HTTP/1.1\r\nhost: {host}\r\nconnection: close\r\n{headers}\r\n");
        stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
        stream
    }

    fn get(&self, target: &str) -> Reply {
        Reply::read(self.open(&format!("GET {target}"), "", &[]))
    }

    fn post(&self, target: &str, body: &[u8]) -> Reply {
        let length = format!("content-length: {}\r\n", body.len());
        Reply::read(self.open(&format!("POST {target}"), &length, body))
    }

    /// Waits for the next line of the log that holds `words`.
    fn logged(&self, words: &str) -> String {
        self.log.iter().find(|line| line.contains(words)).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

struct Reply {
    status: u16,
    head: String,
    body: Vec<u8>,
}

impl Reply {
    fn read(mut stream: TcpStream) -> Self {
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).unwrap();
        let body =
            bytes.split_off(bytes.windows(4).position(|end| end == b"\r\n\r\n").unwrap() + 4);
        let head = String::from_utf8(bytes).unwrap();
        Self { status: head[9..12].parse().unwrap(), head, body }
    }

    fn header(&self, name: &str) -> &str {
        let value = self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
        value.unwrap_or_default()
    }

    fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    #[track_caller]
    fn is(&self, status: u16, words: &str) {
        let text = self.text();
        assert!(self.status == status && text.contains(words), "{}: {text}", self.status);
    }

    #[track_caller]
    fn png(&self) -> Png {
        assert_eq!(self.header("content-type"), "image/png", "{}", self.text());
        Png::decode(&self.body)
    }
}

#[test]
fn it_is_healthy_and_logs_each_request() {
    let server = Server::start("");
    server.get("/healthz").is(200, "ok");
    server.logged("127.0.0.1 GET /healthz 200 ");
    server.get("/lost.cgm?format=png");
    assert!(server.logged("GET /lost.cgm?format=png 404 ").contains("no such file"));
}

#[test]
fn a_missing_folder_or_a_busy_port_is_a_clear_failure() {
    let server = Server::start("");
    for (folder, words) in [("lost", "lost: "), ("site", "cannot listen on 127.0.0.1:")] {
        let arguments = format!("serve {folder} --listen {}", server.address);
        let output = server.folder.command(&arguments).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&output.stderr).contains(words));
    }
}
