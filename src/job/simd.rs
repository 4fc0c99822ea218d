//! Vector instructions, chosen at run time.

use std::sync::LazyLock;

/// Runs an expression with the best vector instructions of this processor. Only what is inlined into
/// it gets them, so its helpers are `#[inline(always)]`. Constants that are listed first, as in `[a, b] => body`, are
/// copied in; any other is read again after each write to memory, which keeps a loop from becoming vector instructions.
macro_rules! vectorized {
    ([$($constant:ident),+] => $body:expr) => {
        $crate::job::vectorized!({
            $(let $constant = $constant;)+
            $body
        })
    };
    ($body:expr) => {
        $crate::job::simd::dispatch(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use vectorized;

/// The `FnOnce` bound matters: any other closure is called through a shim that is not inlined.
#[inline(always)]
pub fn dispatch<T>(kernel: impl FnOnce() -> T) -> T {
    INSTRUCTIONS.dispatch(kernel)
}

/// `PUISEUX_VECTORS=avx2` leaves AVX-512 unused, so that one machine can time both.
static INSTRUCTIONS: LazyLock<pulp::Arch> = LazyLock::new(|| {
    #[cfg(target_arch = "x86_64")]
    if std::env::var_os("PUISEUX_VECTORS").is_some_and(|name| name == "avx2")
        && let Some(narrow) = pulp::x86::V3::try_new()
    {
        return pulp::Arch::V3(narrow);
    }
    pulp::Arch::new()
});
