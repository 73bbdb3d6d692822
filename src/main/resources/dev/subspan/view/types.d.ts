// The JSON that the page reads: the API's answers, as openapi.yaml describes them, and the content of a report.

export type Range = { from: number; to: number };
export type Regime = { cluster: number; name: string | null };
export type Measure = 'level' | 'spread' | 'period' | 'frozen' | 'stopped';
export type Deviation = { name: string; expected: number; actual: number; measure?: Measure };

export type Trait = { channel: string; offset: number; spread: number };
export type Cluster = {
  id: number;
  name: string | null;
  retired: boolean;
  size: number;
  dimension: number;
  mean: (number | null)[];
  leading: Trait[];
};
export type Model = {
  samples: number;
  frozen: boolean;
  channels: string[];
  ignoredChannels: string[];
  clusters: Cluster[];
  lastSolve: { method: string; samples: number; steps: number; converged: boolean } | null;
  lag?: number;
  solving?: boolean;
  baseline?: boolean;
  problem?: string | null;
  detail?: string;
};

export type Span = {
  position: number;
  time: number | null;
  count: number;
  warming: number;
  outliers: number;
  shares: { cluster: number; count: number }[];
  meanScore: number;
  maxScore: number;
  blame: string[];
};
export type Point = { x: number; y: number; cluster: number; outlier: boolean };
export type Projection = { points: Point[]; xChannels: string[]; yChannels: string[] };
export type Track = { cluster: number; outlier: boolean; x: number[]; y: number[] };
export type Scene = {
  geographic: boolean;
  timed: boolean;
  paths: { name: string; times: number[]; x: number[]; y: number[]; clusters: number[] }[];
};
export type Recent = {
  scene: Scene | null;
  timeline: Span[];
  projection: Projection;
  tracks: Track[];
  outliers: {
    position: number;
    time: number | null;
    id: string | null;
    cluster: number;
    score: number;
    blame: string[];
  }[];
  events: { position: number; time: number | null; type: string; clusters: number[]; detail: string }[];
  deadLetters: { place: string; reason: string }[];
};
export type Stream = { model: Model; history: Recent; live: boolean; unit: 'sample' | 'point' | 'row' };

export type Signal = {
  thinned: boolean;
  position?: { x: string; y: string; geographic: boolean } | null;
  times: number[];
  channels: { name: string; min: (number | null)[]; max: (number | null)[] }[];
  departure: { time: number; value: number }[];
  outliers: { time: number; count: number; score: number; blame: string[] }[];
  events: { time: number; type: string; clusters: number[]; detail: string; channels: Deviation[] }[];
  taught: Range[];
  note?: string | null;
};
export type Interval = Regime & { start: number; end: number };
export type Segments = {
  segments: { start: number; end: number | null; samples: number }[];
  intervals: Interval[];
  note: string | null;
};
export type Past = { range: Range; signal: Signal; intervals: Interval[]; note?: string | null };

export type Visited = Regime & { typicalStart: number | null; typicalEnd: number | null };
export type Use = Visited & {
  totalMillis: number;
  share: number;
  visits: number;
  medianMillis: number;
  distance?: number;
};
export type Totals = { regimes: Use[]; noDataMillis: number };
export type Period = Totals & { start: number; end: number };
export type Usage = Totals & { periods?: Period[]; note?: string | null };

export type Cycle = {
  start: number;
  end: number;
  complete: boolean;
  phases: (Regime & { start: number; millis: number })[];
  unusual: number | null;
  why: string | null;
};
export type Cycles = { start: number | null; startName: string | null; cycles: Cycle[]; note: string | null };

export type Estimate = { likely: number; least: number; most: number };
export type Trend = {
  channel: string;
  perSample: number;
  perHour: number | null;
  samplesToLimit: Estimate | null;
  millisToLimit: Estimate | null;
};
export type Condition = {
  departed: boolean;
  departedSince?: number | null;
  channels: Deviation[];
  trend?: Trend | null;
};
export type Machine = Omit<Condition, 'departed'> & {
  name: string;
  health: 'departed' | 'quiet' | 'outliers' | 'healthy' | 'unwatched';
  cluster: number | null;
  regime: string | null;
  since: number | null;
  first: number | null;
  last: number | null;
  lastSeen: number | null;
  quiet: boolean;
  departure: number | null;
  strip: number[];
  fleet?: string | null;
  peerDeparture?: number | null;
  peerChannels?: Deviation[];
};
export type Fleet = Range & {
  total: number;
  departed: number;
  quiet: number;
  streams: Machine[];
  timezone: string | null;
};

export type Baseline = {
  baseline: true;
  fleet: string | null;
  ranges: Range[];
  setAt: number | null;
  samples: number | null;
  regimes: (Regime & { share: number })[];
  departingShare: number | null;
  sensitivity: string;
};
export type BaselinePreview = Range & {
  departingShare: number | null;
  levels: { sensitivity: string; alarms: number; share: number; periods: { from: number; to: number | null }[] }[];
};

export type Outcome = { edit?: number | null; effect?: string };
export type Preview = {
  effect: string;
  warning: string | null;
  regimes: (Visited & { beforeMillis: number; afterMillis: number })[];
};
export type Edit = {
  id: number;
  at: number | null;
  by: string | null;
  summary: string;
  from: number | null;
  to: number | null;
  undone: boolean;
  undoneAt: number | null;
  undoneBy: string | null;
};

export type Status = {
  ready: boolean;
  problems: string[];
  canEdit?: boolean;
  conflicts?: { stream: string; problem: string }[];
  recentDeadLetters: { stream: string; partition: number; offset: number; reason: string }[];
};

export type AffinityImage = { size: number; shades: string; blocks: { cluster: number; count: number }[] };
export type Account = {
  intervals: Interval[];
  usage: Period;
  usageCsv: string;
  tables: { by: string; periods: Period[]; csv: string }[];
  cycles: Cycles;
  cyclesCsv: string;
};
export type Course = {
  timed: boolean;
  signal: Signal;
  segments: { cluster: number; start: number; end: number }[];
  counts: { cluster: number; count: number }[];
};
export type Reported = {
  name: string;
  model: Model;
  history: Recent & { course: Course | null };
  account: Account | null;
  condition: Condition & { since: number | null };
};
export type Report = {
  title: string;
  command: string;
  timezone: string;
  streams: Reported[];
  affinity: AffinityImage | null;
};
