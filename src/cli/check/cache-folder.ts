import { homedir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";

export function cacheFolder(env: NodeJS.ProcessEnv = process.env, platform = process.platform): string {
  if (env.STATICWISE_DATA_DIR) return resolve(env.STATICWISE_DATA_DIR, "check-cache");
  // The XDG specification says to ignore a relative path.
  if (env.XDG_CACHE_HOME && isAbsolute(env.XDG_CACHE_HOME)) return join(env.XDG_CACHE_HOME, "staticwise");
  if (platform === "win32" && env.LOCALAPPDATA) return join(env.LOCALAPPDATA, "staticwise", "cache");
  return join(homedir(), platform === "darwin" ? "Library/Caches" : ".cache", "staticwise");
}
