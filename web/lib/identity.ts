/** The package's version, which the build fills in. */
declare const VERSION: string;

/** What `getAppName` and `getAppVersion` return. */
export const APP = { name: "webcgm", version: VERSION } as const;
