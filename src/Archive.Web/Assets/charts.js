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
  const number = value => (Math.abs(value) >= 10 ? long : short).format(value);
  const tick = value => (Math.abs(value) >= 1e6 ? compact : Math.abs(value) >= 10 ? long : short).format(value);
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

  /** The ticks between two times: on round years, on months or on days, whichever gives about that many. */
  function timeTicks(from, to, count) {
    const [start, days] = [dateAt(from), (to - from) * 365 / count];
    const step = days < 15 ? 0 : [1, 2, 3, 6, 12, 24, 60, 120, 240, 600].find(months => months * 30.5 >= days) ?? 1200;
    const first = Math.floor((start.getUTCFullYear() * 12 + start.getUTCMonth()) / (step || 1)) * step;
    const dates = Array.from({ length: 2 * count + 2 }, (_, index) => new Date(step === 0
      ? Date.UTC(start.getUTCFullYear(), start.getUTCMonth(), start.getUTCDate() + index * Math.max(1, Math.ceil(days)))
      : Date.UTC(Math.floor(first / 12), first % 12 + index * step)));
    const format = new Intl.DateTimeFormat(language, { timeZone: "UTC", ...step === 0 ? { day: "numeric" } : { year: "numeric" }, ...step < 12 && { month: "short" } });
    const customValues = dates.map(date => place(date.toISOString())).filter(value => value >= from && value <= to);
    return { customValues, formatter: value => format.format(dateAt(value)).replace(" de ", " ") };
  }

  const extent = values => [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];

  const axis = () => ({
    type: "value", scale: true, axisLabel: { color: soft, hideOverlap: true, formatter: tick },
    axisLine: { show: false, onZero: false }, axisTick: { show: false }, splitLine: { show: true, lineStyle: { color: rule, type: "dashed" } },
  });

  /** The part of an option that labels the stretch of time in sight, which a zoom from 0 to 100 gives. */
  function timeLabels(shown, zoom, width) {
    const [from, to] = extent(shown.flatMap(line => line.points.map(point => place(point[0]))));
    if (!(from <= to)) return {};
    const ticks = timeTicks(...zoom.map(percent => from + (to - from) * percent / 100), Math.max(3, Math.round(width / 100)));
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
    const isLong = spec.x === "time" && shown.some(line => line.stroke === "solid" && line.points.length > 120);
    return {
      series, grid: { left: 2, right: 20, top: 14, bottom: (isLong ? 38 : 4) + (spec.xTitle ? 22 : 0), containLabel: true },
      tooltip: { trigger: shown.some(line => line.stroke === "hair") ? "item" : "axis", formatter: describe },
      xAxis: {
        ...axis(), inverse: spec.x === "countdown", min: "dataMin", max: "dataMax", splitLine: { show: false }, axisTick: { show: true },
        axisLine: { show: true, onZero: false, lineStyle: { color: grey } }, name: spec.xTitle, nameLocation: "middle", nameGap: 28, nameTextStyle: { color: soft },
        ...spec.x === "time" && timeLabels(shown, zoom, width),
      },
      yAxis: { ...axis(), ...spec.y === "time" && { minInterval: 1, axisLabel: { color: soft, formatter: String } } },
      dataZoom: isLong ? [{ type: "slider", start: zoom[0], end: zoom[1], height: 20, bottom: 8, showDetail: false, brushSelect: false, borderColor: rule }] : [],
    };
  }

  function bars(frame, width) {
    const points = frame.lines[0].points;
    const fill = ([, from, to, isTotal]) => isTotal ? ink : to >= from ? palette[0] : palette[1];
    const draw = (item, api) => {
      const [point, start, end] = [points[item.dataIndex], api.coord([api.value(1), item.dataIndex]), api.coord([api.value(2), item.dataIndex])];
      const [left, right] = [Math.min(start[0], end[0]), Math.max(start[0], end[0])];
      return {
        type: "group", children: [
          { type: "rect", shape: { x: left, y: start[1] - 9, width: Math.max(right - left, 1), height: 18 }, style: { fill: fill(point) } },
          { type: "text", style: { x: right + 5, y: start[1], text: number(point[2] - point[1]), fill: ink, verticalAlign: "middle", fontSize: 12 } },
        ],
      };
    };
    return {
      series: [{ type: "custom", renderItem: draw, encode: { y: 0, x: [1, 2] }, data: points.map((point, index) => [index, point[1], point[2]]) }],
      grid: { left: 2, right: 66, top: 6, bottom: 4, containLabel: true },
      tooltip: { formatter: ({ dataIndex }) => tip(words(points[dataIndex][0]), [[number(points[dataIndex][2] - points[dataIndex][1])]]) },
      xAxis: { ...axis(), scale: false, splitNumber: width < 500 ? 2 : 5 },
      yAxis: {
        type: "category", inverse: true, data: points.map(point => words(point[0])), axisTick: { show: false }, axisLine: { lineStyle: { color: grey } },
        axisLabel: { color: ink, interval: 0, width: Math.min(260, width * 0.36), overflow: "truncate" },
      },
    };
  }

  function heat(frame) {
    const { name, points } = frame.lines[0];
    const [columns, rows] = [[...new Set(points.map(point => point[0]))], [...new Set(points.map(point => point[1]))].sort()];

    // A few large revisions must not wash out all the others.
    const sizes = points.map(point => Math.abs(point[2])).filter(size => size > 0).sort((a, b) => a - b);
    const reach = sizes[Math.floor(sizes.length * 0.95)] ?? 1;
    const side = (data, formatter) => ({ type: "category", data, axisTick: { show: false }, axisLine: { show: false }, axisLabel: { color: soft, hideOverlap: true, formatter } });
    return {
      series: [{ type: "heatmap", data: points.map(point => [columns.indexOf(point[0]), rows.indexOf(point[1]), point[2]]), progressive: 0, itemStyle: { borderColor: "#fff", borderWidth: 0.5 } }],
      grid: { left: 2, right: 24, top: 6, bottom: 44, containLabel: true },
      tooltip: { formatter: ({ dataIndex: at }) => tip(`${points[at][1]}: ${number(points[at][3])}`, [[points[at][0]], [`${name}: ${number(points[at][2])}`]]) },
      xAxis: side(columns, value => ` ${value.slice(0, 10)} `), yAxis: { ...side(rows, value => value), inverse: true },
      visualMap: {
        min: -reach, max: reach, orient: "horizontal", left: "center", bottom: 0, itemWidth: 12, hoverLink: false, textStyle: { color: soft },
        text: [`+${short.format(reach)}`, short.format(-reach)], inRange: { color: ["#1f63b0", "#9dc0e4", "#e9ecef", "#eeab94", "#b5341c"] },
      },
    };
  }

  /** The ECharts option for one frame, with only the lines that are shown. */
  function option(spec, frame, shown, zoom, width) {
    const own = spec.kind === "bars" ? bars(frame, width) : spec.kind === "heat" ? heat(frame) : lines(spec, frame, shown, zoom, width);
    return { animation: false, textStyle: { fontFamily: getComputedStyle(document.body).fontFamily }, ...own, tooltip: { confine: true, borderColor: rule, ...own.tooltip } };
  }

  return { option, timeLabels, element, swatch };
})();
