// Turns the data that Charts/Chart.cs writes into ECharts options. Text from the data reaches the page only as text
// nodes. Charts/Line.cs lists the kinds of point.
"use strict";

const Charts = (() => {
  // Colours and text

  const PALETTE = [
    "#1f63b0", "#c8452d", "#1b8560", "#8a4fa8", "#a87400", "#00838f", "#b83a7d", "#5d6b1e", "#7a5540", "#4a4fc4",
  ];
  const INK = "#1c2733";
  const GREY = "#8a95a1";
  const SOFT = "#55606c";
  const RULE = "#dde2e8";

  // The colour numbers Line.Ink and Line.Grey.
  const INK_LINE = -1;
  const GREY_LINE = -2;

  const language = document.documentElement.lang;
  const smallFormat = new Intl.NumberFormat(language, { maximumSignificantDigits: 4 });
  const largeFormat = new Intl.NumberFormat(language, { maximumFractionDigits: 3 });
  const compactFormat = new Intl.NumberFormat(language, { notation: "compact", maximumSignificantDigits: 4 });

  function colourOf(line) {
    if (line.colour === INK_LINE) return INK;
    if (line.colour === GREY_LINE) return GREY;
    return PALETTE[line.colour % PALETTE.length];
  }

  function formatNumber(value, format = Math.abs(value) >= 10 ? largeFormat : smallFormat) {
    return format.format(value).replace("-", "−");
  }

  function formatTick(value) {
    return Math.abs(value) >= 1e6 ? formatNumber(value, compactFormat) : formatNumber(value);
  }

  /** A number, a name or a period; or a time, to the minute. */
  function formatValue(value) {
    if (typeof value === "number") return formatNumber(value);
    return String(value).replace(/^(\d{4}-\d\d-\d\d)T(\d\d:\d\d).*Z$/, "$1 $2 UTC");
  }

  function element(tag, ...children) {
    const node = document.createElement(tag);
    node.append(...children);
    return node;
  }

  function swatch(line) {
    const mark = element("span");
    mark.className = "swatch";
    mark.style.background = colourOf(line);
    return mark;
  }

  /** Each row is a list of nodes and texts. */
  function tooltip(heading, rows) {
    const box = element("div", element("p", element("b", heading)), ...rows.map(row => element("p", ...row)));
    box.className = "tip";
    return box;
  }

  /** The least and the greatest. There may be too many to spread into the arguments of Math.min. */
  function extent(values) {
    const least = values.reduce((a, b) => Math.min(a, b), Infinity);
    const greatest = values.reduce((a, b) => Math.max(a, b), -Infinity);
    return [least, greatest];
  }

  // Time is drawn in years with fractions, since a plain axis puts its ticks on round years.

  const TICK_STEPS_IN_MONTHS = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600];
  const MAX_TICK_STEP_IN_MONTHS = 1200;
  const PIXELS_PER_TICK = 110;

  /** The first day of a period, or the moment itself. */
  function parseTime(text) {
    const match = /^(\d{4})-([QS])(\d)$/.exec(text);
    if (!match) return new Date(text);

    const [, year, kind, number] = match;
    const months = kind === "Q" ? 3 : 6;
    return new Date(Date.UTC(Number(year), (number - 1) * months));
  }

  function yearsOf(date) {
    const year = date.getUTCFullYear();
    const start = Date.UTC(year, 0);
    const end = Date.UTC(year + 1, 0);
    return year + (date - start) / (end - start);
  }

  function dateAt(years) {
    const start = Date.UTC(Math.floor(years), 0);
    const end = Date.UTC(Math.floor(years) + 1, 0);
    return new Date(Math.round(start + (years % 1) * (end - start)));
  }

  /** Where a value lies on its axis. Only times are text. */
  function coordinate(value) {
    return typeof value === "string" ? yearsOf(parseTime(value)) : value;
  }

  /** The length of a period; 0 for a week, a day or a moment. */
  function monthsIn(period) {
    if (/^\d{4}$/.test(period)) return 12;
    if (/-S/.test(period)) return 6;
    if (/-Q/.test(period)) return 3;
    return /^\d{4}-\d\d$/.test(period) ? 1 : 0;
  }

  /** The months between ticks that are about so many days apart, and never less than a period; 0 for ticks on days. */
  function tickStep(days, periodMonths) {
    if (days < 15 && periodMonths === 0) return 0;

    const step = TICK_STEPS_IN_MONTHS.find(months => months >= periodMonths && months * 36 >= days);
    return step ?? MAX_TICK_STEP_IN_MONTHS;
  }

  function tickDate(start, index, step, days) {
    const year = start.getUTCFullYear();
    const month = start.getUTCMonth();
    if (step === 0) {
      const day = start.getUTCDate() + index * Math.max(1, Math.ceil(days));
      return new Date(Date.UTC(year, month, day));
    }

    const firstMonth = Math.floor((year * 12 + month) / step) * step;
    return new Date(Date.UTC(Math.floor(firstMonth / 12), (firstMonth % 12) + index * step));
  }

  function tickLabeller(step, periodMonths) {
    if (periodMonths === 3 && step < 12) return date => `${date.getUTCFullYear()}-Q${date.getUTCMonth() / 3 + 1}`;

    const format = new Intl.DateTimeFormat(language, {
      timeZone: "UTC",
      year: step === 0 ? undefined : "numeric",
      month: step < 12 ? "short" : undefined,
      day: step === 0 ? "numeric" : undefined,
    });

    // Portuguese dates are too long for an axis with their "de".
    return date => format.format(date).replace(" de ", " ");
  }

  /** About so many ticks between two times, on round years, on months or on days. */
  function timeTicks(from, to, count, periodMonths) {
    const days = ((to - from) * 365) / count;
    const step = tickStep(days, periodMonths);
    const dates = Array.from({ length: 2 * count + 2 }, (_, index) => tickDate(dateAt(from), index, step, days));
    const label = tickLabeller(step, periodMonths);
    return {
      customValues: dates.map(yearsOf).filter(value => value >= from && value <= to),
      formatter: value => label(dateAt(value)),
    };
  }

  /** The first and last time of the lines, in years. */
  function timeSpan(lines) {
    return extent(lines.flatMap(line => line.points.map(([x]) => coordinate(x))));
  }

  /** The part of an axis that labels the stretch of time in sight. A zoom is its two ends, in percent. */
  function timeLabels(lines, zoom, width) {
    const [first, last] = timeSpan(lines);
    const hasPoints = first <= last;
    if (!hasPoints) return {};

    const [from, to] = zoom.map(percent => first + ((last - first) * percent) / 100);
    const [somePeriod] = lines.find(line => line.points.length > 0).points[0];
    const count = Math.max(4, Math.round(width / PIXELS_PER_TICK));
    const ticks = timeTicks(from, to, count, monthsIn(somePeriod));
    return {
      axisLabel: { color: SOFT, hideOverlap: true, ...ticks },
      axisTick: { show: true, customValues: ticks.customValues },
    };
  }

  function valueAxis() {
    return {
      type: "value",
      scale: true,
      axisLabel: { color: SOFT, hideOverlap: true, formatter: formatTick },
      axisLine: { show: false, onZero: false },
      axisTick: { show: false },
      splitLine: { show: true, lineStyle: { color: RULE, type: "dashed" } },
    };
  }

  // Lines

  const MAX_POINTS_WITHOUT_ZOOM = 120;
  const MAX_POINTS_WITH_MARKERS = 45;
  const MAX_POINTS_IN_THICK_LINE = 250;
  const MAX_TOOLTIP_ROWS = 16;
  const MAX_END_LABELS = 14;
  const MIN_WIDTH_FOR_END_LABELS = 600;
  const END_LABEL = { width: 130, height: 14, characterWidth: 7.5 };

  function isZoomable(spec, lines) {
    const isLong = line => line.stroke === "solid" && line.points.length > MAX_POINTS_WITHOUT_ZOOM;
    return spec.kind === "lines" && spec.x === "time" && lines.some(isLong);
  }

  function bandSeries(line) {
    const known = line.points.filter(([, lower, upper]) => lower !== null && upper !== null);
    const points = known.map(point => point.map(coordinate));

    // The whole band is one polygon, drawn with the first point in sight.
    function renderItem(item, api) {
      if (item.dataIndexInside !== 0) return null;

      const lowerEdge = points.map(([x, lower]) => api.coord([x, lower]));
      const upperEdge = points.map(([x, , upper]) => api.coord([x, upper]));
      return {
        type: "polygon",
        shape: { points: [...lowerEdge, ...upperEdge.reverse()] },
        style: { fill: colourOf(line), opacity: 0.15 },
      };
    }

    return {
      type: "custom",
      data: points,
      encode: { x: 0, y: [1, 2] },
      silent: true,
      clip: true,
      tooltip: { show: false },
      renderItem,
    };
  }

  function strokeStyle(line) {
    const usual = {
      width: line.points.length > MAX_POINTS_IN_THICK_LINE ? 1.5 : 2,
      opacity: 1,
      dash: "solid",
      hasMarkers: line.points.length <= MAX_POINTS_WITH_MARKERS,
      markerSize: 5,
      markerOpacity: 1,
    };
    const departures = {
      hair: { width: 1, opacity: 0.55, hasMarkers: true, markerSize: 3.5, markerOpacity: 0.6 },
      dots: { hasMarkers: true, markerSize: 11 },
      dashed: { width: 1.5, dash: "dashed", hasMarkers: false },
    };
    return { ...usual, ...departures[line.stroke] };
  }

  function lineSeries(line) {
    if (line.stroke === "band") return bandSeries(line);

    const style = strokeStyle(line);
    const color = colourOf(line);
    return {
      type: "line",
      data: line.points.map(([x, y]) => [coordinate(x), coordinate(y)]),
      step: line.stroke === "step" ? "end" : false,
      symbol: "circle",
      symbolSize: style.markerSize,
      showSymbol: style.hasMarkers,
      showAllSymbol: true,
      itemStyle: { color, opacity: style.markerOpacity },
      lineStyle: { color, width: style.width, opacity: style.opacity, type: style.dash },
      emphasis: { disabled: true },
      z: line.colour === INK_LINE ? 4 : 3,
    };
  }

  /** A line's name or, for a line of dates, its last date; nothing where it has no end to label. */
  function endText(spec, line) {
    if (line.points.length === 0 || line.stroke === "band" || line.stroke === "dots") return null;
    return spec.y === "time" ? line.points.at(-1)[1] : line.name;
  }

  /** Labels the end of each line, where there is room. Returns the width that this takes. */
  function addEndLabels(spec, series, lines, width) {
    const ends = lines.map((line, index) => ({ line, index, text: endText(spec, line) })).filter(end => end.text);
    if (!spec.labelsEnds || width < MIN_WIDTH_FOR_END_LABELS || ends.length > MAX_END_LABELS) return 0;

    for (const { line, index, text } of ends) {
      series[index].endLabel = {
        show: true,
        align: "left",
        distance: spec.x === "countdown" ? -10 : 10,
        color: colourOf(line),
        fontWeight: 600,
        width: END_LABEL.width,
        overflow: "truncate",
        // ECharts would take braces for markup.
        formatter: () => text.replace(/[{}]/g, ""),
      };
    }

    const longest = Math.max(0, ...ends.map(end => end.text.length));
    return Math.min(END_LABEL.width, END_LABEL.characterWidth * longest);
  }

  /** Moves apart the labels at the ends of a drawn chart's lines, where they would cover each other. */
  function spreadLabels(chart, { series }) {
    const lastPixel = one => chart.convertToPixel({ yAxisIndex: 0 }, one.data.at(-1)[1]);
    const labels = series.filter(one => one.endLabel).map(one => ({ style: one.endLabel, natural: lastPixel(one) }));
    if (labels.length < 2) return;

    // Push each down below the one above it, and then back up from the chart's lower edge.
    labels.sort((a, b) => a.natural - b.natural);
    let above = -Infinity;
    for (const label of labels) {
      label.pushed = Math.max(label.natural, above + END_LABEL.height);
      above = label.pushed;
    }

    let below = chart.getHeight() - 20;
    for (const label of labels.reverse()) {
      below = Math.min(label.pushed, below - END_LABEL.height);
      label.style.offset = [0, below - label.natural];
    }

    chart.setOption({ series });
  }

  /** Keeps the first of the items that have one name. */
  function distinctBy(items, nameOf) {
    return items.filter((item, index) => items.findIndex(other => nameOf(other) === nameOf(item)) === index);
  }

  function tooltipRow({ line, point: [, y, remark] }) {
    return [swatch(line), `${line.name}: `, element("b", formatValue(y)), element("small", remark ? ` ${remark}` : "")];
  }

  /** The tooltip for the one or several points that ECharts found under the pointer. */
  function describePoints(frame, lines, found) {
    const all = [found].flat().map(({ seriesIndex, dataIndex }) => ({
      line: lines[seriesIndex],
      point: lines[seriesIndex].points[dataIndex],
    }));
    const withValues = all.filter(({ line, point }) => line.stroke !== "band" && point[1] !== null);
    const hits = distinctBy(withValues, hit => hit.line.name);
    if (hits.length === 0) return "";

    const [x] = hits[0].point;
    const rows = hits.slice(0, MAX_TOOLTIP_ROWS).map(tooltipRow);
    const remark = frame.remarks?.[x];
    if (remark) rows.unshift([element("small", remark)]);
    return tooltip(formatValue(x), rows);
  }

  function shading(shades) {
    const edges = shades.map(([from, to]) => [
      { xAxis: coordinate(from) ?? "min" },
      { xAxis: coordinate(to) ?? "max" },
    ]);
    return { silent: true, itemStyle: { color: "rgba(85, 96, 108, 0.18)" }, data: edges };
  }

  function crossesZero(lines) {
    const valuesOf = line => line.points.flatMap(point => point.slice(1, line.stroke === "band" ? 3 : 2));
    const [least, greatest] = extent(lines.flatMap(valuesOf).filter(y => typeof y === "number"));
    return least < 0 && greatest > 0;
  }

  function zeroLine() {
    return {
      silent: true,
      symbol: "none",
      label: { show: false },
      lineStyle: { color: GREY, type: "solid" },
      data: [{ yAxis: 0 }],
      z: 1,
    };
  }

  function xAxisOfLines(spec, lines, zoom, width) {
    const axis = {
      ...valueAxis(),
      inverse: spec.x === "countdown",
      min: "dataMin",
      max: "dataMax",
      splitLine: { show: false },
      axisTick: { show: true },
      axisLine: { show: true, onZero: false, lineStyle: { color: GREY } },
      name: spec.xTitle,
      nameLocation: "middle",
      nameGap: 28,
      nameTextStyle: { color: SOFT },
    };
    if (spec.x === "time") return { ...axis, ...timeLabels(lines, zoom, width) };

    if (spec.x === "countdown") Object.assign(axis.axisLabel, { showMinLabel: false, showMaxLabel: false });
    return { ...axis, minInterval: 1 };
  }

  function yAxisOfLines(spec) {
    if (spec.y !== "time") return valueAxis();
    return { ...valueAxis(), minInterval: 1, axisLabel: { color: SOFT, formatter: String } };
  }

  function zoomSlider([start, end]) {
    return {
      type: "slider",
      start,
      end,
      height: 20,
      bottom: 8,
      showDetail: false,
      brushSelect: false,
      borderColor: RULE,
    };
  }

  function linesOption(spec, frame, lines, zoom, width) {
    const series = lines.map(lineSeries);
    if (frame.shades && series.length > 0) series[0].markArea = shading(frame.shades);
    if (crossesZero(lines)) series[0].markLine = zeroLine();

    const hasZoom = isZoomable(spec, lines);
    const labelRoom = addEndLabels(spec, series, lines, width);
    const zoomRoom = hasZoom ? 38 : 4;
    const titleRoom = spec.xTitle ? 22 : 0;
    return {
      series,
      grid: { left: 12, right: 28 + labelRoom, top: 14, bottom: zoomRoom + titleRoom, containLabel: true },
      tooltip: {
        trigger: lines.some(line => line.stroke === "hair") ? "item" : "axis",
        formatter: found => describePoints(frame, lines, found),
      },
      xAxis: xAxisOfLines(spec, lines, zoom, width),
      yAxis: yAxisOfLines(spec),
      dataZoom: hasZoom ? [zoomSlider(zoom)] : [],
    };
  }

  // Bars

  const BAR_HEIGHT = 18;

  function barsOf(frame) {
    const { points } = frame.lines[0];
    const isWaterfall = points.at(-1)?.[3] === true;
    return points.map(([label, from, to, isTotal]) => ({
      label: formatValue(label),
      from,
      to,
      size: to - from,
      isTotal,
      isStep: isWaterfall && !isTotal,
    }));
  }

  /** All bars have the same decimals: enough for three digits of the largest. */
  function barDecimals(bars) {
    const largest = Math.max(...bars.map(bar => Math.abs(bar.size))) || 1;
    return Math.min(10, Math.max(0, 2 - Math.floor(Math.log10(largest))));
  }

  function barText(bar, decimals) {
    const format = new Intl.NumberFormat(language, {
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
      signDisplay: bar.isStep ? "exceptZero" : "auto",
    });
    return formatNumber(bar.size, format);
  }

  function barColour(bar) {
    if (bar.isTotal) return INK;
    return bar.size >= 0 ? PALETTE[0] : PALETTE[1];
  }

  /** The bar, its size in figures and, for a step of a waterfall, the thread down to the next. */
  function drawBar(bar, row, decimals, api) {
    const [startX, y] = api.coord([api.value(1), row]);
    const [endX] = api.coord([api.value(2), row]);
    const [, rowHeight] = api.size([0, 1]);
    const left = Math.min(startX, endX);
    const right = Math.max(startX, endX);
    const half = BAR_HEIGHT / 2;

    const box = { x: left, y: y - half, width: Math.max(right - left, 1), height: BAR_HEIGHT };
    const text = { x: right + 5, y, text: barText(bar, decimals), fill: INK, verticalAlign: "middle", fontSize: 12 };
    const thread = { x1: endX, y1: y + half, x2: endX, y2: y + rowHeight - half };
    return {
      type: "group",
      children: [
        { type: "rect", shape: box, style: { fill: barColour(bar) } },
        { type: "text", style: text },
        { type: "line", ignore: !bar.isStep, shape: thread, style: { stroke: GREY } },
      ],
    };
  }

  function barsOption(frame, width) {
    const bars = barsOf(frame);
    const decimals = barDecimals(bars);
    const series = {
      type: "custom",
      renderItem: ({ dataIndex }, api) => drawBar(bars[dataIndex], dataIndex, decimals, api),
      encode: { y: 0, x: [1, 2] },
      data: bars.map((bar, row) => [row, bar.from, bar.to]),
    };
    return {
      series: [series],
      grid: { left: 2, right: 56, top: 6, bottom: 4, containLabel: true },
      tooltip: { formatter: ({ dataIndex }) => tooltip(bars[dataIndex].label, [[formatNumber(bars[dataIndex].size)]]) },
      xAxis: { ...valueAxis(), scale: false, splitNumber: width < 500 ? 2 : 5 },
      yAxis: {
        type: "category",
        inverse: true,
        data: bars.map(bar => bar.label),
        axisTick: { show: false },
        axisLine: { lineStyle: { color: GREY } },
        axisLabel: { color: INK, interval: 0, width: Math.min(320, width * 0.45), overflow: "truncate" },
      },
    };
  }

  // Heat maps

  function categoryAxis(data, axisLabel) {
    return {
      type: "category",
      data,
      axisTick: { show: false },
      axisLine: { show: false },
      axisLabel: { color: SOFT, ...axisLabel },
    };
  }

  /** The scale ends at the 90th percentile, so that a few large revisions do not wash out all the others. */
  function colourScale(cells) {
    const sizes = cells.map(cell => Math.abs(cell.shade)).filter(size => size > 0);
    sizes.sort((a, b) => a - b);
    const reach = sizes[Math.floor(sizes.length * 0.9)] ?? 1;
    return {
      min: -reach,
      max: reach,
      orient: "horizontal",
      left: "center",
      bottom: 0,
      itemWidth: 12,
      hoverLink: false,
      textStyle: { color: SOFT },
      text: [`+${formatNumber(reach)}`, formatNumber(-reach)],
      inRange: { color: ["#1f63b0", "#9dc0e4", "#e9ecef", "#eeab94", "#b5341c"] },
    };
  }

  function describeCell({ column, row, shade, value }, shadeName) {
    return tooltip(`${row}: ${formatNumber(value)}`, [[column], [`${shadeName}: ${formatNumber(shade)}`]]);
  }

  function heatOption(frame) {
    const { name, points } = frame.lines[0];
    const cells = points.map(([column, row, shade, value]) => ({ column, row, shade, value }));
    const columns = [...new Set(cells.map(cell => cell.column))];
    const rows = [...new Set(cells.map(cell => cell.row))].sort();
    const series = {
      type: "heatmap",
      data: cells.map(cell => [columns.indexOf(cell.column), rows.indexOf(cell.row), cell.shade]),
      progressive: 0,
      itemStyle: { borderColor: "#fff", borderWidth: 0.5 },
    };
    return {
      series: [series],
      grid: { left: 2, right: 24, top: 6, bottom: 44, containLabel: true },
      tooltip: { formatter: ({ dataIndex }) => describeCell(cells[dataIndex], name) },
      xAxis: categoryAxis(columns, { hideOverlap: true, formatter: vintage => ` ${vintage.slice(0, 10)} ` }),
      yAxis: { ...categoryAxis(rows, { interval: Math.floor(rows.length / 24) }), inverse: true },
      visualMap: colourScale(cells),
    };
  }

  // Any chart

  function optionOfKind(spec, frame, lines, zoom, width) {
    if (spec.kind === "bars") return barsOption(frame, width);
    if (spec.kind === "heat") return heatOption(frame);
    return linesOption(spec, frame, lines, zoom, width);
  }

  /** The ECharts option for one frame, with only those of its lines that are shown. */
  function option(spec, frame, lines, zoom, width) {
    const own = optionOfKind(spec, frame, lines, zoom, width);
    return {
      animation: false,
      textStyle: { fontFamily: getComputedStyle(document.body).fontFamily },
      ...own,
      tooltip: { confine: true, borderColor: RULE, ...own.tooltip },
    };
  }

  return { option, spreadLabels, timeLabels, timeSpan, isZoomable, distinctBy, element, swatch };
})();
