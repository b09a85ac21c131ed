/** The kinds of finding, most pressing first, each with its heading. */
export const FINDING_KINDS = {
  secret: 'Keep these private',
  placeholder: 'Not converted',
  changed: 'Works differently',
};

export interface Finding {
  kind: keyof typeof FINDING_KINDS;
  /** Absent when the finding is the whole export's. */
  flow?: string;
  /** The node's title and its id in the deck. Absent when the finding is the whole flow's. */
  title?: string;
  node?: string;
  message: string;
}

/** What became of another tool's file. */
export interface ImportReport {
  tool: string;
  flows: number;
  findings: Finding[];
}

export function summaryOf({ tool, flows, findings }: ImportReport): string {
  const what = `Converted ${flows} ${flows === 1 ? 'flow' : 'flows'} from ${tool}`;
  return findings.length === 0 ? `${what}, with nothing to report.` : `${what}.`;
}

export function sectionsOf({ findings }: ImportReport): { heading: string; findings: Finding[] }[] {
  return Object.entries(FINDING_KINDS)
    .map(([kind, heading]) => ({ heading, findings: findings.filter((each) => each.kind === kind) }))
    .filter((section) => section.findings.length > 0);
}

/** The findings under their headings, as lines of plain text. */
export const linesOf = (report: ImportReport): string[] =>
  sectionsOf(report).flatMap(({ heading, findings }) => [
    '',
    `${heading}:`,
    ...findings.map(
      ({ flow, title, node, message }) =>
        `  ${[flow, node ? `${title} (${node})` : title, message].filter(Boolean).join(': ')}`,
    ),
  ]);
