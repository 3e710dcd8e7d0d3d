import { z } from 'zod';
import { type Export, type FileHandle, fileIdSchema } from './app.ts';
import { takes } from './define.ts';
import type { Scene } from './scenario-ref.ts';

/** As JSON. A draft travels in one message, which must have room for what is added to it. */
export const MAX_EDITED_BYTES = 24 * 2 ** 20;

export type KeyPath = (string | number)[];
/** A scenario as its file gives it, without defaults. */
export type ScenarioDocument = Record<string, unknown>;
/** `unsaved` is new, imported or uploaded: it has no file of the user's yet. */
export type Origin = 'bundled' | 'own' | 'recent' | 'unsaved';

export interface ScenarioSummary {
  name: string;
  description: string;
  /** Of the first link's channel; empty if the file cannot be read. */
  model: string;
  facts: string[];
  error: string | null;
}

export interface ScenarioEntry {
  id: string;
  file: string;
  origin: Origin;
  changedMs: number;
  /** Null for a large file, until `scenarios.preview` has read it. */
  summary: ScenarioSummary | null;
}

export interface DraftEntry {
  key: string;
  name: string;
  changedMs: number;
}

/** The mean power at one delay. */
export interface Tap {
  delayNs: number;
  powerDb: number;
}

export interface ScenarioPreview {
  summary: ScenarioSummary;
  /** Thinned out, for a thumbnail. */
  scene: Scene | null;
  ends: { end: 'tx' | 'rx'; position: [number, number] }[];
  taps: Tap[];
}

export interface ScenarioFile {
  id: string;
  file: string;
  origin: Origin;
  /** Tells whether the file has changed since. */
  revision: string;
}

export interface OpenedScenario extends ScenarioFile {
  document: ScenarioDocument;
  warnings: string[];
}

export interface LinkDesign {
  taps: number;
  dimensions: number;
  regionSamples: number;
  sampleRateHz: number;
  maxDelayNs: number;
  maxDopplerHz: number;
  latencySamples: number;
  streamBitsPerS: number;
}

export interface ScenarioCheck {
  problems: { path: KeyPath; message: string }[];
  /** Null while there is a problem. */
  plan: {
    /** With every default filled in, and without the scene. */
    resolved: ScenarioDocument;
    links: { design: LinkDesign; taps: Tap[] }[];
    warnings: string[];
  } | null;
}

export interface ImportPreview {
  scene: Scene;
  vehicles: { id: string; kind: string; startS: number; endS: number }[];
  facts: string[];
  warnings: string[];
}

export type SaveOutcome = { saved: ScenarioFile; path: string } | { conflict: 'exists' | 'changed' } | null;

const byId = z.object({ id: fileIdSchema });
const draft = z.record(z.string(), z.unknown());
const key = z.string().regex(/^[\da-z]{8,40}$/);
const revision = z.string().max(64);

const importFilesSchema = z.object({
  map: fileIdSchema.optional(),
  traffic: fileIdSchema,
  net: fileIdSchema.optional(),
  routes: fileIdSchema.optional(),
});
export type ImportRole = keyof z.output<typeof importFilesSchema>;

export const scenarioCommands = {
  'scenarios.list': takes(z.object({})).gives<{ entries: ScenarioEntry[]; drafts: DraftEntry[] }>(),
  'scenarios.preview': takes(byId).gives<ScenarioPreview>(),
  /** The JSON Schema that the forms are made from. */
  'scenarios.schema': takes(z.object({})).gives<object>(),
  /** What a file is for, by its content. */
  'scenarios.recognise': takes(byId).gives<'scenario' | ImportRole>(),
  'scenarios.open': takes(byId).gives<OpenedScenario>(),
  'scenarios.create': takes(z.object({ template: z.enum(['street', 'paths']) })).gives<FileHandle>(),
  'scenarios.check': takes(z.object({ draft })).gives<ScenarioCheck>(),
  /** `as` is a name in the home folder, or true for the desktop's dialog. Null if the user cancels that. */
  'scenarios.save': takes(
    byId.extend({
      revision,
      draft,
      as: z.union([z.string().trim().min(1).max(200), z.literal(true)]).optional(),
      replace: z.boolean().default(false),
    }),
  ).gives<SaveOutcome>(),
  'scenarios.download': takes(byId.extend({ draft })).gives<Export>(),
  /** Unsaved edits are kept in the home folder, so that they outlive the page and the bench. */
  'scenarios.keepDraft': takes(byId.extend({ key, revision, draft })).gives(),
  'scenarios.restoreDraft': takes(z.object({ key })).gives<OpenedScenario | null>(),
  'scenarios.dropDraft': takes(z.object({ key })).gives(),
  'scenarios.previewImport': takes(importFilesSchema).gives<ImportPreview>(),
  'scenarios.import': takes(
    z.object({
      files: importFilesSchema,
      name: z.string().max(200),
      tx: z.string().max(300),
      rx: z.string().max(300),
      environment: z.string().max(100),
    }),
  ).gives<FileHandle>(),
};
