//! The vector instructions of the processor that runs us, found at run time.

/// A set of instructions. Values come only from [`InstructionSet::available`], so each is safe to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InstructionSet(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Level {
    Portable,
    #[cfg(target_arch = "aarch64")]
    Neon,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Ifma,
}

impl InstructionSet {
    /// Every set that this processor runs, from the portable one to the fastest.
    pub fn available() -> &'static [Self] {
        static SETS: std::sync::LazyLock<Vec<InstructionSet>> = std::sync::LazyLock::new(|| {
            let ladder = [
                (Level::Portable, true),
                #[cfg(target_arch = "aarch64")]
                (Level::Neon, cfg!(target_feature = "neon")),
                #[cfg(target_arch = "x86_64")]
                (Level::Avx2, is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")),
                #[cfg(target_arch = "x86_64")]
                (Level::Avx512, is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq")),
                #[cfg(target_arch = "x86_64")]
                (Level::Ifma, is_x86_feature_detected!("avx512ifma")),
            ];
            ladder.into_iter().take_while(|step| step.1).map(|step| InstructionSet(step.0)).collect()
        });
        &SETS
    }

    pub fn best() -> Self {
        Self::available().last().copied().unwrap_or(Self(Level::Portable))
    }

    pub(super) fn level(self) -> Level {
        self.0
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            #[cfg(target_arch = "aarch64")]
            Level::Neon => "NEON",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => "AVX2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => "AVX-512",
            #[cfg(target_arch = "x86_64")]
            Level::Ifma => "AVX-512 IFMA",
        }
    }

    /// Runs `work` compiled for this set. Only what is inlined into it gains: mark it `#[inline(always)]`.
    #[inline(always)]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        match self.0 {
            Level::Portable => work(),
            #[cfg(target_arch = "aarch64")]
            Level::Neon => work(),
            // SAFETY: `available` saw these features.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { with_avx2(work) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { with_avx512(work) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Ifma => unsafe { with_ifma(work) },
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma")]
pub(super) fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma,avx512f,avx512dq")]
pub(super) fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma,avx512f,avx512dq,avx512ifma")]
pub(super) fn with_ifma<T>(work: impl FnOnce() -> T) -> T {
    work()
}
