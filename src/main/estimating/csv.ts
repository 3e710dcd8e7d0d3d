import type { Estimate, StudyResult } from '../../api/estimate.ts';
import { textCell } from '../../formats/text/csv.ts';

const HEADER = 'version,study,source,kind,id,name,x_label,x_unit,x,y_label,y_unit,y,low,high';

const numberCell = (value: number | null | undefined): string =>
  typeof value === 'number' ? String(Number(value.toPrecision(9))) : '';

const estimateCells = ({ value, low, high }: Estimate): string[] => [value, low, high].map(numberCell);

/** One table for any study: a row for each option, warning and figure, and for each point of each curve. */
export function studyCsv({ version, study, options, figures, plots, warnings }: StudyResult): string {
  const texts = (...cells: string[]): string[] => cells.map(textCell);
  const noValues = Array<string>(8).fill('');
  const rows = [
    ...Object.entries(options)
      .filter(([, value]) => value !== undefined)
      .flatMap(([key, value]) =>
        [value]
          .flat()
          .map((item) =>
            typeof item === 'number'
              ? [...texts('option', key), ...noValues.slice(2), String(item), '', '']
              : [...texts('option', key, String(item)), ...noValues],
          ),
      ),
    ...warnings.map((warning) => [...texts('warning', '', warning), ...noValues]),
    ...figures.map((figure) => [
      ...texts('figure', figure.key, figure.label, '', '', '', '', figure.unit),
      ...estimateCells(figure),
    ]),
    ...plots.flatMap(({ id, x, y, curves }) =>
      curves.flatMap(({ name, points }) =>
        points.map((point) => [
          ...texts('point', id, name, x.label, x.unit),
          numberCell(point.x),
          ...texts(y.label, y.unit),
          ...estimateCells(point),
        ]),
      ),
    ),
  ];
  return [HEADER, ...rows.map((cells) => [version, study, 'simulated', ...cells].join(',')), ''].join('\n');
}
