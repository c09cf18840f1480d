//! Serves the built site to this computer.

use std::fs::File;
use std::path::Path;

use anyhow::{Result, anyhow};
use tiny_http::{Header, Response, Server};

use crate::dist;

/// Serves `site` until interrupted: on `port`, or else on the first free port from 8080.
pub(crate) fn serve(site: &Path, port: Option<u16>) -> Result<()> {
    let listen = |port: u16| Server::http(("127.0.0.1", port));
    let server = match port {
        Some(port) => listen(port).map_err(|error| anyhow!("cannot use port {port}: {error}"))?,
        None => (8080..8100)
            .find_map(|port| listen(port).ok())
            .ok_or_else(|| anyhow!("ports 8080 to 8099 are taken: choose one with --port"))?,
    };
    println!(
        "PGD Lab is at http://{}/ (Ctrl+C stops it)",
        server.server_addr()
    );
    for request in server.incoming_requests() {
        let name = file_name(request.url());
        // Only what the folder lists is served, so no URL can lead out of it.
        let listed = dist::files(site).is_ok_and(|files| files.iter().any(|file| file == name));
        let response = match listed.then(|| File::open(site.join(name))) {
            Some(Ok(file)) => {
                let header = Header::from_bytes("Content-Type", media_type(name));
                Response::from_file(file)
                    .with_header(header.expect("media types are ASCII"))
                    .boxed()
            }
            _ => Response::from_string("Not found")
                .with_status_code(404)
                .boxed(),
        };
        // A browser may hang up at any time.
        let _ = request.respond(response);
    }
    Ok(())
}

fn file_name(url: &str) -> &str {
    match url
        .split('?')
        .next()
        .unwrap_or_default()
        .trim_start_matches('/')
    {
        "" => "index.html",
        name => name,
    }
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        Some("wasm") => "application/wasm",
        Some("svg") => "image/svg+xml",
        Some("woff2") => "font/woff2",
        _ => "text/plain; charset=utf-8",
    }
}
