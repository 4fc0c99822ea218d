//! Messages as signed frames.

use hmac::{Hmac, KeyInit, Mac};
use jupyter_protocol::{Header, JupyterMessage, JupyterMessageContent, UnknownMessage};
use rustc_hash::FxHashSet;
use sha2::Sha256;
use zeromq::ZmqMessage;

/// It stands between the route of a message and its signature.
const DELIMITER: &[u8] = b"<IDS|MSG>";

pub struct Wire {
    /// With an empty key the protocol signs nothing.
    key: Option<Hmac<Sha256>>,
    /// The signatures so far, so that no message can be played again.
    seen: FxHashSet<Vec<u8>>,
}

fn from_hex(digits: &[u8]) -> Option<Vec<u8>> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    digits.chunks(2).map(|pair| Some((digit(&pair[0])? << 4 | digit(pair.get(1)?)?) as u8)).collect()
}

impl Wire {
    pub fn new(key: &str) -> Wire {
        Wire { key: Hmac::new_from_slice(key.as_bytes()).ok().filter(|_| !key.is_empty()), seen: FxHashSet::default() }
    }

    fn digest(&self, parts: &[impl AsRef<[u8]>]) -> Option<Hmac<Sha256>> {
        Some(parts.iter().fold(self.key.clone()?, |digest, part| digest.chain_update(part)))
    }

    /// Nothing is read before the signature is checked. The error says what is wrong.
    pub fn read(&mut self, frames: ZmqMessage) -> Result<JupyterMessage, &'static str> {
        let frames = frames.into_vec();
        let start = frames.iter().position(|frame| frame == DELIMITER).ok_or("it has no delimiter")?;
        let parts = frames.get(start + 2..start + 6).ok_or("it is cut short")?;
        if let Some(digest) = self.digest(parts) {
            let signature = from_hex(&frames[start + 1]).filter(|signature| digest.verify_slice(signature).is_ok());
            if !self.seen.insert(signature.ok_or("its signature is wrong")?) {
                return Err("it has come before");
            }
        }
        let header: Header = serde_json::from_slice(&parts[0]).map_err(|_| "its header is unreadable")?;
        let content: serde_json::Value = serde_json::from_slice(&parts[3]).map_err(|_| "its content is no JSON")?;
        let unknown = |_| UnknownMessage { msg_type: header.msg_type.clone(), content: serde_json::Value::Null }.into();
        let content = JupyterMessageContent::from_type_and_content(&header.msg_type, content).unwrap_or_else(unknown);
        Ok(JupyterMessage { header, zmq_identities: frames[..start].to_vec(), ..JupyterMessage::new(content, None) })
    }

    pub fn write(&self, message: &JupyterMessage) -> serde_json::Result<ZmqMessage> {
        let parts = [
            serde_json::to_vec(&message.header)?,
            message.parent_header.as_ref().map_or(Ok(b"{}".to_vec()), serde_json::to_vec)?,
            serde_json::to_vec(&message.metadata)?,
            serde_json::to_vec(&message.content)?,
        ];
        let signature = self.digest(&parts).into_iter().flat_map(|digest| digest.finalize().into_bytes());
        let mut frames = ZmqMessage::from(DELIMITER.to_vec());
        message.zmq_identities.iter().rev().for_each(|identity| frames.push_front(identity.clone()));
        frames.push_back(signature.map(|byte| format!("{byte:02x}")).collect::<String>().into());
        parts.into_iter().for_each(|part| frames.push_back(part.into()));
        Ok(frames)
    }
}
