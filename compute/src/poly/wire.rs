//! Polynomials between processes, as the words of their coefficients.
//! The digits that `rug` would write take twice the room, and have to be converted.

use rug::Integer;
use rug::integer::Order;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Poly;

impl Poly {
    /// About the seconds until another process has a copy, measured on one machine with resultants of 50 MB.
    pub(crate) fn sending_seconds(&self) -> f64 {
        self.iter().map(|c| size_of_val(c.as_limbs())).sum::<usize>() as f64 * 8e-9
    }
}

/// A slice would be written byte by byte.
struct Bytes(Vec<u8>);

impl Serialize for Bytes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.0)
    }
}

impl Serialize for Poly {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bytes = |c: &Integer| Vec::from_iter(c.as_limbs().iter().map(|limb| limb.to_le_bytes())).into_flattened();
        serializer.collect_seq(self.iter().map(|c| (c.is_negative(), Bytes(bytes(c)))))
    }
}

impl<'de> Deserialize<'de> for Poly {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let integer = |(negative, bytes): (bool, &[u8])| {
            let words: Vec<u64> = bytes.as_chunks().0.iter().map(|word| u64::from_le_bytes(*word)).collect();
            let size = Integer::from_digits(&words, Order::Lsf);
            if negative { -size } else { size }
        };
        Ok(Self::new(Vec::deserialize(deserializer)?.into_iter().map(integer).collect()))
    }
}
