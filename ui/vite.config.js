export default {
  build: {
    // Inlined assets would need `data:` in the content policy.
    assetsInlineLimit: 0,
    // The pages load from the app's own binary, so one bundle is quickest.
    chunkSizeWarningLimit: 1000,
  },
  logLevel: "warn",
};
