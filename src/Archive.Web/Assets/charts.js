// Turns the data that Charts/Chart.cs writes into ECharts options. Text from the data reaches the page only as text nodes.
"use strict";

const Charts = (() => {
  const palette = ["#1f63b0", "#c8452d", "#1b8560", "#8a4fa8", "#a87400", "#00838f", "#b83a7d", "#5d6b1e", "#7a5540", "#4a4fc4"];
  const [ink, grey, soft, rule] = ["#1c2733", "#8a95a1", "#55606c", "#dde2e8"];
  const language = document.documentElement.lang;
  const short = new Intl.NumberFormat(language, { maximumSignificantDigits: 4 });
  const long = new Intl.NumberFormat(language, { maximumFractionDigits: 3 });
  const compact = new Intl.NumberFormat(language, { notation: "compact", maximumSignificantDigits: 4 });

  const colourOf = line => line.colour === -1 ? ink : line.colour === -2 ? grey : palette[line.colour % palette.length];
  const number = (value, format = Math.abs(value) >= 10 ? long : short) => format.format(value).replace("-", "−");
  const tick = value => Math.abs(value) >= 1e6 ? number(value, compact) : number(value);
  const words = value => typeof value === "number" ? number(value) : String(value).replace(/^(\d{4}-\d\d-\d\d)T(\d\d:\d\d).*Z$/, "$1 $2 UTC");

  // Times are drawn in years with fractions, since a plain axis puts its ticks on round years. A period stands at its first day.
  function place(value) {
    if (typeof value !== "string") return value;
    const part = /^(\d{4})-([QS])(\d)$/.exec(value);
    const date = new Date(part ? Date.UTC(+part[1], (part[3] - 1) * (part[2] === "Q" ? 3 : 6)) : value);
    const [start, end] = [0, 1].map(ahead => Date.UTC(date.getUTCFullYear() + ahead, 0));
    return date.getUTCFullYear() + (date - start) / (end - start);
  }

  function dateAt(years) {
    const [start, end] = [0, 1].map(ahead => Date.UTC(Math.floor(years) + ahead, 0));
    return new Date(Math.round(start + years % 1 * (end - start)));
  }

  function element(tag, ...children) {
    const node = document.createElement(tag);
    node.append(...children);
    return node;
  }

  function swatch(line) {
    const mark = Object.assign(element("span"), { className: "swatch" });
    mark.style.background = colourOf(line);
    return mark;
  }

  const tip = (heading, rows) => Object.assign(element("div", element("p", element("b", heading)), ...rows.map(row => element("p", ...row))), { className: "tip" });

  /** The ticks between two times: on round years, on months or on days, whichever gives about that many, and never finer than a period of so many months. */
  function timeTicks(from, to, count, grain) {
    const [start, days] = [dateAt(from), (to - from) * 365 / count];
    const step = days < 15 && grain === 0 ? 0 : [1, 2, 3, 6, 12, 24, 60, 120, 240, 600].find(months => months >= grain && months * 36 >= days) ?? 1200;
    const first = Math.floor((start.getUTCFullYear() * 12 + start.getUTCMonth()) / (step || 1)) * step;
    const dates = Array.from({ length: 2 * count + 2 }, (_, index) => new Date(step === 0
      ? Date.UTC(start.getUTCFullYear(), start.getUTCMonth(), start.getUTCDate() + index * Math.max(1, Math.ceil(days)))
      : Date.UTC(Math.floor(first / 12), first % 12 + index * step)));
    const format = new Intl.DateTimeFormat(language, { timeZone: "UTC", ...step === 0 ? { day: "numeric" } : { year: "numeric" }, ...step < 12 && { month: "short" } });
    const customValues = dates.map(date => place(date.toISOString())).filter(value => value >= from && value <= to);
    const label = date => grain === 3 && step < 12 ? `${date.getUTCFullYear()}-Q${date.getUTCMonth() / 3 + 1}` : format.format(date).replace(" de ", " ");
    return { customValues, formatter: value => label(dateAt(value)) };
  }

  const extent = values => [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];

  const axis = () => ({
    type: "value", scale: true, axisLabel: { color: soft, hideOverlap: true, formatter: tick },
    axisLine: { show: false, onZero: false }, axisTick: { show: false }, splitLine: { show: true, lineStyle: { color: rule, type: "dashed" } },
  });

  /** The first and last time of the lines, in years. */
  const span = shown => extent(shown.flatMap(line => line.points.map(point => place(point[0]))));

  const isLong = (spec, shown) => spec.kind === "lines" && spec.x === "time" && shown.some(line => line.stroke === "solid" && line.points.length > 120);

  /** The part of an option that labels the stretch of time in sight, which a zoom from 0 to 100 gives. */
  function timeLabels(shown, zoom, width) {
    const [from, to] = span(shown);
    if (!(from <= to)) return {};
    const x = shown.find(line => line.points.length > 0).points[0][0];
    const grain = [[/^\d{4}$/, 12], [/-S/, 6], [/-Q/, 3], [/^\d{4}-\d\d$/, 1]].find(([form]) => form.test(x))?.[1] ?? 0;
    const ticks = timeTicks(...zoom.map(percent => from + (to - from) * percent / 100), Math.max(4, Math.round(width / 110)), grain);
    return { axisLabel: { color: soft, hideOverlap: true, ...ticks }, axisTick: { show: true, customValues: ticks.customValues } };
  }

  function band(line) {
    const points = line.points.filter(point => point[1] !== null && point[2] !== null).map(point => point.map(place));
    const outline = api => [...points.map(point => api.coord([point[0], point[1]])), ...points.map(point => api.coord([point[0], point[2]])).reverse()];
    return {
      type: "custom", data: points, encode: { x: 0, y: [1, 2] }, silent: true, clip: true, tooltip: { show: false },
      renderItem: (item, api) => item.dataIndexInside === 0 ? { type: "polygon", shape: { points: outline(api) }, style: { fill: colourOf(line), opacity: 0.15 } } : null,
    };
  }

  function stroke(line) {
    if (line.stroke === "band") return band(line);
    const [isHair, isDots] = [line.stroke === "hair", line.stroke === "dots"];
    return {
      type: "line", data: line.points.map(point => [place(point[0]), place(point[1])]), step: line.stroke === "step" && "end",
      symbol: "circle", symbolSize: isDots ? 11 : isHair ? 3.5 : 5, showSymbol: isHair || isDots || line.points.length <= 45, showAllSymbol: true,
      itemStyle: { color: colourOf(line), opacity: isHair ? 0.6 : 1 }, emphasis: { disabled: true }, z: line.colour === -1 ? 4 : 3,
      lineStyle: { color: colourOf(line), width: isHair ? 1 : line.stroke === "dashed" || line.points.length > 250 ? 1.5 : 2, opacity: isHair ? 0.55 : 1, type: line.stroke === "dashed" ? "dashed" : "solid" },
      ...line.stroke === "dashed" && { showSymbol: false },
    };
  }

  /** Where there is room, writes beside the end of each line its name or, for a line of dates, its last date. Returns the width that this takes. */
  function labelEnds(spec, series, shown, width) {
    const isDates = spec.y === "time";
    const ends = shown.map((line, index) => ({ line, index, text: isDates ? line.points.at(-1)?.[1] : line.name }))
      .filter(({ line, text }) => text && line.points.length > 0 && line.stroke !== "band" && line.stroke !== "dots");
    if (!spec.labelsEnds || width < 600 || ends.length > 14) return 0;
    for (const { line, index, text } of ends) {
      series[index].endLabel = {
        show: true, align: "left", distance: spec.x === "countdown" ? -10 : 10, color: colourOf(line), fontWeight: 600, width: 130, overflow: "truncate",
        formatter: () => text.replace(/[{}]/g, ""),
      };
    }
    return Math.min(130, 7.5 * Math.max(0, ...ends.map(({ text }) => text.length)));
  }

  /** Moves apart the labels at the ends of a drawn chart's lines, where they would cover each other. */
  function spreadLabels(chart, { series }) {
    const labels = series.filter(one => one.endLabel).map(one => ({ one, at: chart.convertToPixel({ yAxisIndex: 0 }, one.data.at(-1)[1]) })).sort((a, b) => a.at - b.at);
    if (labels.length < 2) return;
    let [above, below] = [-Infinity, chart.getHeight() - 20];
    for (const label of labels) label.to = above = Math.max(label.at, above + 14);
    for (const label of labels.reverse()) {
      below = Math.min(label.to, below - 14);
      label.one.endLabel.offset = [0, below - label.at];
    }
    chart.setOption({ series });
  }

  function lines(spec, frame, shown, zoom, width) {
    const row = ({ seriesIndex, dataIndex }) => {
      const [line, point] = [shown[seriesIndex], shown[seriesIndex].points[dataIndex]];
      return [swatch(line), `${line.name}: `, element("b", words(point[1])), element("small", point[2] ? ` ${point[2]}` : "")];
    };
    const describe = found => {
      const hits = [found].flat().filter(hit => shown[hit.seriesIndex].stroke !== "band" && shown[hit.seriesIndex].points[hit.dataIndex][1] !== null)
        .filter((hit, index, all) => all.findIndex(other => shown[other.seriesIndex].name === shown[hit.seriesIndex].name) === index);
      if (hits.length === 0) return "";
      const [x] = shown[hits[0].seriesIndex].points[hits[0].dataIndex];
      return tip(words(x), [...frame.remarks?.[x] ? [[element("small", frame.remarks[x])]] : [], ...hits.slice(0, 16).map(row)]);
    };
    const series = shown.map(stroke);
    if (frame.shades && series.length > 0) {
      const edges = frame.shades.map(([from, to]) => [{ xAxis: place(from) ?? "min" }, { xAxis: place(to) ?? "max" }]);
      series[0].markArea = { silent: true, itemStyle: { color: "rgba(85, 96, 108, 0.18)" }, data: edges };
    }
    const [least, most] = extent(shown.flatMap(line => line.points.flatMap(point => point.slice(1, line.stroke === "band" ? 3 : 2))).filter(y => typeof y === "number"));
    if (least < 0 && most > 0) {
      series[0].markLine = { silent: true, symbol: "none", label: { show: false }, lineStyle: { color: grey, type: "solid" }, data: [{ yAxis: 0 }], z: 1 };
    }
    const [zooms, room] = [isLong(spec, shown), labelEnds(spec, series, shown, width)];
    return {
      series, grid: { left: 12, right: 28 + room, top: 14, bottom: (zooms ? 38 : 4) + (spec.xTitle ? 22 : 0), containLabel: true },
      tooltip: { trigger: shown.some(line => line.stroke === "hair") ? "item" : "axis", formatter: describe },
      xAxis: {
        ...axis(), inverse: spec.x === "countdown", min: "dataMin", max: "dataMax", splitLine: { show: false }, axisTick: { show: true },
        axisLine: { show: true, onZero: false, lineStyle: { color: grey } }, name: spec.xTitle, nameLocation: "middle", nameGap: 28, nameTextStyle: { color: soft },
        ...spec.x === "time" ? timeLabels(shown, zoom, width) : { minInterval: 1, axisLabel: { ...axis().axisLabel, ...spec.x === "countdown" && { showMinLabel: false, showMaxLabel: false } } },
      },
      yAxis: { ...axis(), ...spec.y === "time" && { minInterval: 1, axisLabel: { color: soft, formatter: String } } },
      dataZoom: zooms ? [{ type: "slider", start: zoom[0], end: zoom[1], height: 20, bottom: 8, showDetail: false, brushSelect: false, borderColor: rule }] : [],
    };
  }

  function bars(frame, width) {
    const points = frame.lines[0].points;
    const isWaterfall = points.at(-1)?.[3] === true;

    // All bars have the same decimals: enough for three digits of the largest.
    const digits = Math.min(10, Math.max(0, 2 - Math.floor(Math.log10(Math.max(...points.map(([, from, to]) => Math.abs(to - from))) || 1))));
    const size = ([, from, to, isTotal]) => number(to - from,
      new Intl.NumberFormat(language, { minimumFractionDigits: digits, maximumFractionDigits: digits, signDisplay: isWaterfall && !isTotal ? "exceptZero" : "auto" }));
    const fill = ([, from, to, isTotal]) => isTotal ? ink : to >= from ? palette[0] : palette[1];
    const draw = (item, api) => {
      const [point, start, end] = [points[item.dataIndex], api.coord([api.value(1), item.dataIndex]), api.coord([api.value(2), item.dataIndex])];
      const [left, right] = [Math.min(start[0], end[0]), Math.max(start[0], end[0])];
      return {
        type: "group", children: [
          { type: "rect", shape: { x: left, y: start[1] - 9, width: Math.max(right - left, 1), height: 18 }, style: { fill: fill(point) } },
          { type: "text", style: { x: right + 5, y: start[1], text: size(point), fill: ink, verticalAlign: "middle", fontSize: 12 } },
          { type: "line", ignore: !isWaterfall || point[3] === true, shape: { x1: end[0], y1: end[1] + 9, x2: end[0], y2: end[1] + api.size([0, 1])[1] - 9 }, style: { stroke: grey } },
        ],
      };
    };
    return {
      series: [{ type: "custom", renderItem: draw, encode: { y: 0, x: [1, 2] }, data: points.map((point, index) => [index, point[1], point[2]]) }],
      grid: { left: 2, right: 56, top: 6, bottom: 4, containLabel: true },
      tooltip: { formatter: ({ dataIndex }) => tip(words(points[dataIndex][0]), [[number(points[dataIndex][2] - points[dataIndex][1])]]) },
      xAxis: { ...axis(), scale: false, splitNumber: width < 500 ? 2 : 5 },
      yAxis: {
        type: "category", inverse: true, data: points.map(point => words(point[0])), axisTick: { show: false }, axisLine: { lineStyle: { color: grey } },
        axisLabel: { color: ink, interval: 0, width: Math.min(320, width * 0.45), overflow: "truncate" },
      },
    };
  }

  function heat(frame) {
    const { name, points } = frame.lines[0];
    const [columns, rows] = [[...new Set(points.map(point => point[0]))], [...new Set(points.map(point => point[1]))].sort()];

    // A few large revisions must not wash out all the others.
    const sizes = points.map(point => Math.abs(point[2])).filter(size => size > 0).sort((a, b) => a - b);
    const reach = sizes[Math.floor(sizes.length * 0.9)] ?? 1;
    const side = (data, formatter) => ({ type: "category", data, axisTick: { show: false }, axisLine: { show: false }, axisLabel: { color: soft, hideOverlap: true, formatter } });
    return {
      series: [{ type: "heatmap", data: points.map(point => [columns.indexOf(point[0]), rows.indexOf(point[1]), point[2]]), progressive: 0, itemStyle: { borderColor: "#fff", borderWidth: 0.5 } }],
      grid: { left: 2, right: 24, top: 6, bottom: 44, containLabel: true },
      tooltip: { formatter: ({ dataIndex: at }) => tip(`${points[at][1]}: ${number(points[at][3])}`, [[points[at][0]], [`${name}: ${number(points[at][2])}`]]) },
      xAxis: side(columns, value => ` ${value.slice(0, 10)} `), yAxis: { ...side(rows), axisLabel: { color: soft, interval: Math.floor(rows.length / 24) }, inverse: true },
      visualMap: {
        min: -reach, max: reach, orient: "horizontal", left: "center", bottom: 0, itemWidth: 12, hoverLink: false, textStyle: { color: soft },
        text: [`+${number(reach)}`, number(-reach)], inRange: { color: ["#1f63b0", "#9dc0e4", "#e9ecef", "#eeab94", "#b5341c"] },
      },
    };
  }

  /** The ECharts option for one frame, with only the lines that are shown. */
  function option(spec, frame, shown, zoom, width) {
    const own = spec.kind === "bars" ? bars(frame, width) : spec.kind === "heat" ? heat(frame) : lines(spec, frame, shown, zoom, width);
    return { animation: false, textStyle: { fontFamily: getComputedStyle(document.body).fontFamily }, ...own, tooltip: { confine: true, borderColor: rule, ...own.tooltip } };
  }

  return { option, spreadLabels, timeLabels, span, isLong, element, swatch };
})();
