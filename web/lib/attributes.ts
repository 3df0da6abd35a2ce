/** The attributes of `<web-cgm>`, for the JSX of any framework. The manual says what they mean. */
export interface WebCGMAttributes {
  src?: string | undefined;
  alt?: string | undefined;
  name?: string | undefined;
  loading?: "eager" | "lazy" | undefined;
  aci?: string | undefined;
  fonts?: string | undefined;
  limits?: string | undefined;
  callouts?: boolean | undefined;
  "callout-pattern"?: string | undefined;
  s1000d?: string | undefined;
  fixed?: boolean | "yes" | "no" | undefined;
  mapping?: "fit" | "fill" | undefined;
  halign?: "left" | "middle" | "right" | undefined;
  valign?: "top" | "middle" | "bottom" | undefined;
  background?: "enable" | "disable" | undefined;
  viewport?: string | undefined;
  wheel?: "auto" | "ctrl" | "zoom" | undefined;
  "navigation-zoom"?: number | string | undefined;
  toolbar?: "top-right" | "top-left" | "bottom-right" | "bottom-left" | "none" | undefined;
  tools?: string | undefined;
  "highlight-color"?: string | undefined;
  "show-hotspots"?: boolean | undefined;
  "allow-script-links"?: boolean | undefined;
}
