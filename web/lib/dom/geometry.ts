import { helpers } from "../engine/engine.js";
import { type Numeric, numbers } from "./arguments.js";
import { raising } from "./exception.js";

/** An upright rectangle in NVDC: millimetres from the picture's lower left corner (5.7.1.2). */
export class WebCGMRect {
  xll: number;
  yll: number;
  xur: number;
  yur: number;

  /** @internal */
  constructor([xll = 0, yll = 0, xur = 0, yur = 0]: Iterable<number> = []) {
    this.xll = xll;
    this.yll = yll;
    this.xur = xur;
    this.yur = yur;
  }

  /** The smallest rectangle that contains both. */
  unionRect(r: WebCGMRect): WebCGMRect {
    return new WebCGMRect(helpers().unionRect(corners(this), corners(r)));
  }
}

/** The transform x′ = a·x + c·y + e, y′ = b·x + d·y + f (5.7.1.3). Methods post-multiply. */
export class WebCGMMatrix {
  a: number;
  b: number;
  c: number;
  d: number;
  e: number;
  f: number;

  /** @internal */
  constructor([a = 1, b = 0, c = 0, d = 1, e = 0, f = 0]: Iterable<number> = []) {
    this.a = a;
    this.b = b;
    this.c = c;
    this.d = d;
    this.e = e;
    this.f = f;
  }

  multiply(m: WebCGMMatrix): WebCGMMatrix {
    return new WebCGMMatrix(helpers().multiplyMatrix(coefficients(this), coefficients(m)));
  }

  /** @throws WebCGMException `INVALID_ACCESS_ERR` if there is no inverse. */
  inverse(): WebCGMMatrix {
    return new WebCGMMatrix(raising(() => helpers().invertMatrix(coefficients(this))));
  }

  translate(x: Numeric, y: Numeric): WebCGMMatrix {
    return new WebCGMMatrix(helpers().translateMatrix(coefficients(this), numbers(x, y)));
  }

  /** Scales about (`cx`, `cy`). */
  scale(sx: Numeric, sy: Numeric, cx: Numeric, cy: Numeric): WebCGMMatrix {
    return new WebCGMMatrix(helpers().scaleMatrix(coefficients(this), numbers(sx, sy, cx, cy)));
  }

  /** Turns counter-clockwise about (`rx`, `ry`), by `angle` in degrees. */
  rotate(angle: Numeric, rx: Numeric, ry: Numeric): WebCGMMatrix {
    return new WebCGMMatrix(helpers().rotateMatrix(coefficients(this), numbers(angle, rx, ry)));
  }
}

/** @internal */
export function corners({ xll, yll, xur, yur }: WebCGMRect): Float64Array {
  return numbers(xll, yll, xur, yur);
}

/** @internal */
export function coefficients({ a, b, c, d, e, f }: WebCGMMatrix): Float64Array {
  return numbers(a, b, c, d, e, f);
}
