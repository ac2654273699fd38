import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  // Without this, src/index.ts would take half of its code from dist/.
  resolve: { alias: { "#platform": fileURLToPath(new URL("src/library/on-disk.ts", import.meta.url)) } },
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: "100%",
    // Only a guard against hangs: speed is measured in test/bench.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
