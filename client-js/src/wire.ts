// The JSON of the HTTP API.
import type { Border } from "./border.js";
import type { Box, Feature, Geometry } from "./types.js";

export type WireFeature = Feature & { border?: Border };

export interface Invalidation {
  revision: number;
  reset: boolean;
  changes: { layer_id: number; boxes: Box[] }[];
}

export interface Report extends Invalidation {
  vouched_at_millis: number | null;
}

export interface Welcome extends Report {
  epoch: string;
  clock_millis: number;
  report_interval_millis: number;
  quiet_interval_millis: number;
  handoffs_optional: boolean;
  cell: Geometry;
}

export interface Whole {
  unchanged?: undefined;
  features: WireFeature[];
  layer_id: number;
  warnings?: string[];
  // These three are left out of an answer that was asked for without its scope.
  scope?: Geometry;
  reach?: Box;
  digest?: string;
}

export type Reply = (Whole | { unchanged: true }) & {
  epoch: string;
  revision: number;
  age_millis: number;
  catch_up?: Invalidation;
};

/** A layer with a filter and a selection. Only edits that show in it are reported for it. */
export interface View {
  layer_id: number;
  where?: string;
  select?: readonly string[];
}

export interface InterestPart extends View {
  boxes: Box[];
  urgent?: true;
}

export type Parameters = Record<string, string | number | boolean | undefined>;
