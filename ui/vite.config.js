export default {
  build: {
    // Inlined assets would need `data:` in the content policy.
    assetsInlineLimit: 0,
    // The pages load from the app's own binary, so one bundle is quickest.
    chunkSizeWarningLimit: 1000,
    // The icons carry "use client", which means something only to a server.
    rolldownOptions: { onLog: (level, log, emit) => log.code === "MODULE_LEVEL_DIRECTIVE" || emit(level, log) },
  },
  logLevel: "warn",
};
