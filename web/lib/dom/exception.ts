/** What the DOM throws when an operation is impossible (5.7.1.1). */
export class WebCGMException extends Error {
  static readonly INDEX_SIZE_ERR = 1;
  static readonly WEBCGMSTRING_SIZE_ERR = 2;
  static readonly INVALID_CHARACTER_ERR = 3;
  static readonly NO_DATA_ALLOWED_ERR = 4;
  static readonly NO_MODIFICATION_ALLOWED_ERR = 5;
  static readonly NOT_SUPPORTED_ERR = 6;
  static readonly INVALID_ACCESS_ERR = 7;
  static readonly FILE_NOT_FOUND_ERR = 8;
  static readonly FILE_INVALID_ERR = 9;

  override readonly name = "WebCGMException";
  /** One of the class's constants. */
  readonly code: number;

  constructor(code: number, message: string) {
    super(message);
    this.code = code;
  }

  /** The message, under the name that the standard's examples read. */
  get description(): string {
    return this.message;
  }
}

/** @internal Runs a call into the module, whose errors carry an exception code. */
export function raising<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    if (error instanceof Error && "code" in error && typeof error.code === "number") {
      throw new WebCGMException(error.code, error.message);
    }
    throw error;
  }
}

/** @internal */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
