//! Vector instructions, chosen at run time.

/// Runs an expression with the best vector instructions of this processor. Only what is inlined into
/// it gets them, so its helpers are `#[inline(always)]`.
macro_rules! vectorized {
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
    pulp::Arch::new().dispatch(kernel)
}
