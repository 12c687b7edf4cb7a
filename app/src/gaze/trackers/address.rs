//! Parses and prints a tracker's address: its protocol, host and port. A Pupil surface's name may be percent-encoded.

use std::fmt;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs};
use std::str::FromStr;

use anyhow::{Context, Result};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const GAZEPOINT_EXAMPLE: &str = "gazepoint://127.0.0.1:4242";
const PUPIL_EXAMPLE: &str = "pupil://127.0.0.1:50020/screen";
const OSC_EXAMPLE: &str = "osc://127.0.0.1:9000";
const ESCAPED_IN_SURFACE: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

/// `gazepoint://HOST:PORT`, `pupil://HOST:PORT/SURFACE` or `osc://ADDRESS:PORT`.
/// A missing host is loopback, and a missing port is the protocol's usual one.
#[derive(Clone, Debug, PartialEq)]
pub struct Address {
    pub(super) protocol: Protocol,
    pub(super) endpoint: Endpoint,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Protocol {
    Gazepoint,
    Pupil { surface: String },
    Osc,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Endpoint {
    /// A name or a numeric address, without brackets.
    host: String,
    port: u16,
}

impl FromStr for Address {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (scheme, rest) = text.trim().split_once("://").unwrap_or_default();
        let (authority, path) = rest.split_once('/').unwrap_or((rest, ""));
        let pathless = |protocol| match path {
            "" => Ok(protocol),
            _ => Err(format!("`/{path}` has no meaning here")),
        };
        let (protocol, usual_port, example) = match scheme.to_ascii_lowercase().as_str() {
            "gazepoint" => (pathless(Protocol::Gazepoint), 4242, GAZEPOINT_EXAMPLE),
            "pupil" => (surface_name(path).map(|surface| Protocol::Pupil { surface }), 50020, PUPIL_EXAMPLE),
            "osc" => (pathless(Protocol::Osc), 9000, OSC_EXAMPLE),
            _ => {
                return Err(format!(
                    "`{text}` names no known protocol: give an address such as \
                     {GAZEPOINT_EXAMPLE}, {PUPIL_EXAMPLE} or {OSC_EXAMPLE}"
                ));
            }
        };
        let refuse = |fault: String| format!("in `{text}`, {fault}: give an address such as {example}");
        let endpoint = Endpoint::parse(authority, usual_port).map_err(refuse)?;
        let protocol = protocol.map_err(refuse)?;
        if endpoint.port == 0 && protocol != Protocol::Osc {
            return Err(refuse("port 0 cannot be connected to".to_owned()));
        }
        Ok(Self { protocol, endpoint })
    }
}

fn surface_name(path: &str) -> Result<String, String> {
    match percent_decode_str(path).decode_utf8() {
        Ok(name) if name.is_empty() => Err("the surface's name is missing".to_owned()),
        Ok(name) => Ok(name.into_owned()),
        Err(_) => Err("the surface's name is not UTF-8".to_owned()),
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let endpoint = &self.endpoint;
        match &self.protocol {
            Protocol::Gazepoint => write!(f, "gazepoint://{endpoint}"),
            Protocol::Pupil { surface } => {
                write!(f, "pupil://{endpoint}/{}", utf8_percent_encode(surface, ESCAPED_IN_SURFACE))
            }
            Protocol::Osc => write!(f, "osc://{endpoint}"),
        }
    }
}

impl Endpoint {
    fn parse(authority: &str, usual_port: u16) -> Result<Self, String> {
        let (host, port) = match authority.rsplit_once(':') {
            Some(parts) if !authority.ends_with(']') => parts,
            _ => (authority, ""),
        };
        let host = parse_host(host)?;
        let port = match port {
            "" => usual_port,
            _ => port.parse().map_err(|_| format!("`{port}` is not a port"))?,
        };
        Ok(Self { host, port })
    }

    /// IPv4 addresses come first, because `localhost` resolves to both families and trackers listen on IPv4.
    pub fn resolve(&self) -> Result<Vec<SocketAddr>> {
        let found = (self.host.as_str(), self.port).to_socket_addrs();
        let mut sockets: Vec<_> = found.with_context(|| format!("cannot find the host {}", self.host))?.collect();
        sockets.sort_by_key(SocketAddr::is_ipv6);
        Ok(sockets)
    }
}

fn parse_host(host: &str) -> Result<String, String> {
    let is_name = host.chars().all(|letter| letter.is_ascii_alphanumeric() || "-._".contains(letter));
    if host.is_empty() {
        Ok(Ipv4Addr::LOCALHOST.to_string())
    } else if let Some(inner) = host.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        inner.parse().map(|ip: Ipv6Addr| ip.to_string()).map_err(|_| format!("`{inner}` is not an IPv6 address"))
    } else if host.contains(':') {
        Err("an IPv6 address needs brackets, as in [::1]".to_owned())
    } else if host.chars().all(|letter| letter.is_ascii_digit() || letter == '.') {
        // The system's resolver would read `9000` as an address, and `0` as every interface.
        let refuse = |_| format!("`{host}` is not an IPv4 address, and a port needs a colon before it");
        host.parse().map(|ip: Ipv4Addr| ip.to_string()).map_err(refuse)
    } else if is_name {
        Ok(host.to_owned())
    } else {
        Err(format!("`{host}` is not a host"))
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { host, port } = self;
        if host.contains(':') { write!(f, "[{host}]:{port}") } else { write!(f, "{host}:{port}") }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_left_out_is_loopback_and_the_usual_port() {
        for (text, in_full) in [
            ("gazepoint://", "gazepoint://127.0.0.1:4242"),
            (" Gazepoint://lab-pc/ ", "gazepoint://lab-pc:4242"),
            ("pupil:///screen", "pupil://127.0.0.1:50020/screen"),
            ("pupil://[::1]/Surface 1", "pupil://[::1]:50020/Surface%201"),
            ("pupil://:7/%C3%A9cran%2F50%", "pupil://127.0.0.1:7/%C3%A9cran%2F50%25"),
            ("osc://", "osc://127.0.0.1:9000"),
            ("osc://:9001", "osc://127.0.0.1:9001"),
            ("osc://0.0.0.0", "osc://0.0.0.0:9000"),
            ("osc://[::]:9001", "osc://[::]:9001"),
        ] {
            let address: Address = text.parse().unwrap();
            assert_eq!(address.to_string(), in_full);
            assert_eq!(in_full.parse(), Ok(address));
        }
    }

    #[test]
    fn a_refusal_names_the_fault_and_gives_an_example() {
        for (text, fault) in [
            ("tobii://", "no known protocol"),
            ("localhost:4242", "no known protocol"),
            ("gazepoint://:65536", "`65536` is not a port"),
            ("gazepoint://:0", "port 0"),
            ("gazepoint://me@host", "`me@host` is not a host"),
            ("pupil://host:1", "name is missing"),
            ("pupil:///%FF", "not UTF-8"),
            ("osc://9000", "needs a colon"),
            ("osc://0:9000", "not an IPv4 address"),
            ("osc://::1", "needs brackets"),
            ("osc://[host]:1", "not an IPv6 address"),
            ("osc:///tracking", "`/tracking` has no meaning"),
        ] {
            let message = text.parse::<Address>().unwrap_err();
            assert!(message.contains(fault) && message.contains("such as"), "{message}");
        }
    }
}
