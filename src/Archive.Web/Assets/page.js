// Brings a page to life: its charts with their legends and keys, the slider through vintages, and an address that
// follows each choice.
"use strict";

(() => {
  const WHOLE_ZOOM = [0, 100];
  const ZOOM_SETTLE_MILLISECONDS = 200;
  const ARROWS = {
    ArrowLeft: { along: -1, across: 0 },
    ArrowRight: { along: 1, across: 0 },
    ArrowUp: { along: 0, across: -1 },
    ArrowDown: { along: 0, across: 1 },
  };

  // What a reader chooses in the charts is kept in the address' fragment.
  const choices = new URLSearchParams(location.hash.includes("=") ? location.hash.slice(1) : "");

  /** Applies a change to the page's own address, and to the links that must follow it. */
  function changeAddress(change, links = "a.follows") {
    function changed(address) {
      const url = new URL(address);
      change(url);
      return url.href;
    }

    history.replaceState(null, "", changed(location.href));
    for (const link of document.querySelectorAll(links)) link.href = changed(link.href);
  }

  function writeChoices() {
    changeAddress(url => {
      url.hash = choices;
    });
  }

  function choose(name, value) {
    choices.set(name, value);
    writeChoices();
  }

  function wrap(index, count) {
    return (index + count) % count;
  }

  /** One chart with its controls. */
  class Figure {
    hiddenNames = new Set();
    cursor = { seriesIndex: 0, dataIndex: -1 };

    constructor(section) {
      this.id = section.id;
      this.spec = JSON.parse(section.querySelector("script").textContent);
      this.plot = section.querySelector(".plot");
      this.legend = section.querySelector(".legend");
      this.spoken = section.querySelector(".spoken");
      this.ranges = section.querySelector(".ranges");

      // Not every chart has these two.
      this.chooser = section.querySelector(".frames");
      this.bandsBox = section.querySelector(".bands input");

      this.restoreChoices();
      if (this.spec.kind === "bars") this.plot.style.height = `${28 * this.frame.lines[0].points.length + 40}px`;
      if (this.spec.kind === "heat") this.plot.style.height = "440px";

      this.chart = echarts.init(this.plot, null, { renderer: this.spec.kind === "heat" ? "canvas" : "svg" });
      this.listenToChart();
      this.listenToControls();
      this.show();
      new ResizeObserver(() => this.resize()).observe(this.plot);
    }

    get frame() {
      return this.spec.frames[this.chooser?.selectedIndex ?? 0];
    }

    get shownLines() {
      const showsBands = this.bandsBox?.checked ?? true;
      const lines = this.frame.lines.filter(line => !this.hiddenNames.has(line.name));
      return showsBands ? lines : lines.filter(line => line.stroke !== "band");
    }

    restoreChoices() {
      const frameIndex = this.spec.frames.findIndex(frame => frame.label === choices.get(this.id));
      if (this.chooser && frameIndex >= 0) this.chooser.selectedIndex = frameIndex;
      if (this.bandsBox) this.bandsBox.checked = choices.get(`${this.id}-bands`) === "true";

      const zoom = /^([\d.]+)-([\d.]+)$/.exec(choices.get(`${this.id}-zoom`));
      this.zoom = zoom ? [Number(zoom[1]), Number(zoom[2])] : WHOLE_ZOOM;
    }

    listenToChart() {
      this.chart.on("click", hit => {
        // A touch only shows the tooltip.
        if (!hit.event?.zrByTouch) this.openRecord(hit);
      });
      this.chart.on("datazoom", ({ start, end }) => this.followZoom(start, end));
      this.plot.addEventListener("keydown", event => this.handleKey(event));
      this.plot.addEventListener("blur", () => this.chart.dispatchAction({ type: "hideTip" }));
    }

    listenToControls() {
      this.chooser?.addEventListener("change", () => {
        choose(this.id, this.frame.label);
        this.show();
      });
      this.bandsBox?.addEventListener("change", () => {
        choose(`${this.id}-bands`, this.bandsBox.checked);
        this.draw();
      });
      for (const button of this.ranges.children) {
        button.addEventListener("click", () => {
          this.chart.dispatchAction({ type: "dataZoom", start: this.zoomStartOf(button), end: 100 });
        });
      }
    }

    resize() {
      if (this.chart.getWidth() === this.plot.clientWidth) return;

      this.chart.resize();
      this.draw();
    }

    followZoom(start, end) {
      this.zoom = [start, end];
      this.markRange();
      this.chart.setOption({ xAxis: Charts.timeLabels(this.shownLines, this.zoom, this.plot.clientWidth) });

      const remember = () => choose(`${this.id}-zoom`, `${start.toFixed(2)}-${end.toFixed(2)}`);
      clearTimeout(this.zoomTimer);
      this.zoomTimer = setTimeout(remember, ZOOM_SETTLE_MILLISECONDS);
    }

    /** Where the years that a button names begin, in percent of the whole. */
    zoomStartOf(button) {
      if (button.value === "") return 0;

      const [from, to] = Charts.timeSpan(this.shownLines);
      return Math.max(0, 100 - (100 * button.value) / (to - from));
    }

    /** Offers the ranges that are shorter than the chart, and presses the one in sight. */
    markRange() {
      this.ranges.hidden = !Charts.isZoomable(this.spec, this.shownLines);
      if (this.ranges.hidden) return;

      const [zoomStart, zoomEnd] = this.zoom;
      for (const button of this.ranges.children) {
        const start = this.zoomStartOf(button);
        button.hidden = start === 0 && button.value !== "";
        button.ariaPressed = Math.abs(start - zoomStart) < 0.01 && zoomEnd === 100;
      }
    }

    /** A button that hides and shows the lines of one name. */
    legendButton(line) {
      const button = Charts.element("button", Charts.swatch(line), line.name);
      button.ariaPressed = !this.hiddenNames.has(line.name);
      button.addEventListener("click", () => {
        const wasHidden = this.hiddenNames.delete(line.name);
        if (!wasHidden) this.hiddenNames.add(line.name);
        button.ariaPressed = wasHidden;
        this.draw();
      });
      return button;
    }

    /** Draws the frame with its legend. */
    show() {
      const named = Charts.distinctBy(this.frame.lines, line => line.name);
      const buttons = named.length > 1 ? named.map(line => this.legendButton(line)) : [];
      this.legend.replaceChildren(...buttons);
      this.draw();
    }

    draw() {
      this.option = Charts.option(this.spec, this.frame, this.shownLines, this.zoom, this.plot.clientWidth);
      this.chart.setOption(this.option, true);
      Charts.spreadLabels(this.chart, this.option);
      this.markRange();
    }

    /** Left and right move along a line, up and down between lines, and Enter opens the record at the point. */
    handleKey(event) {
      if (event.key === "Enter") {
        this.openRecord(this.cursor);
      } else if (event.key in ARROWS && this.shownLines.length > 0) {
        event.preventDefault();
        this.moveCursor(ARROWS[event.key]);
      }
    }

    moveCursor({ along, across }) {
      const lines = this.shownLines;
      this.cursor.seriesIndex = wrap(this.cursor.seriesIndex + across, lines.length);
      const count = lines[this.cursor.seriesIndex].points.length;
      if (count === 0) return;

      // The first key goes to the first point, or with the left arrow to the last.
      const hasStarted = this.cursor.dataIndex >= 0;
      const next = hasStarted ? Math.min(this.cursor.dataIndex, count - 1) + along : Math.min(along, 0);
      this.cursor.dataIndex = wrap(next, count);
      this.chart.dispatchAction({ type: "showTip", ...this.cursor });
      this.speakCursor();
    }

    /** Gives a screen reader the tooltip's words. */
    speakCursor() {
      const rows = this.option.tooltip.formatter(this.cursor).children ?? [];
      this.spoken.textContent = [...rows].map(row => row.textContent).join(", ");
    }

    openRecord({ seriesIndex, dataIndex }) {
      if (this.spec.kind !== "lines" || !this.spec.record) return;

      const [, , , id] = this.shownLines[seriesIndex]?.points[dataIndex] ?? [];
      if (!id) return;

      const url = new URL(this.spec.record, location.href);
      url.searchParams.set("id", id);
      location.assign(url);
    }
  }

  /** Shows the vintage under a slider as the last line of a figure. */
  class VintageSlider {
    isFetching = false;

    constructor(figure, slider) {
      this.figure = figure;
      this.slider = slider;
      this.vintages = JSON.parse(slider.dataset.vintages).map(([moment, label]) => ({ moment, label }));
      this.output = slider.closest("label").querySelector("output");
      this.drawnIndex = slider.value;

      slider.ariaValueText = this.output.textContent;
      slider.addEventListener("input", () => this.follow());
      slider.addEventListener("change", () => this.remember());
    }

    /** Fetches one vintage at a time, so that a drag neither floods the server nor ends on a stale reply. */
    async follow() {
      const { label } = this.vintages[this.slider.value];
      this.output.textContent = label;
      this.slider.ariaValueText = label;
      if (this.isFetching) return;

      this.isFetching = true;
      try {
        while (this.drawnIndex !== this.slider.value) await this.draw(this.slider.value);
      } catch (failure) {
        this.output.textContent += ` (${failure.message})`;
      } finally {
        this.isFetching = false;
      }
    }

    async draw(index) {
      const { moment, label } = this.vintages[index];
      const url = new URL(`${this.slider.dataset.values}&as_of=${encodeURIComponent(moment)}`, location.origin);
      const reply = await fetch(url, { cache: "no-cache" });
      const answer = await reply.json();
      if (!reply.ok) throw new Error(answer.detail);

      const line = this.figure.frame.lines.at(-1);
      line.name = this.slider.dataset.name.replace("…", label);
      line.points = answer.rows.map(row => [row.period, row.value]);
      this.figure.show();
      this.drawnIndex = index;
    }

    remember() {
      const { moment } = this.vintages[this.slider.value];
      document.querySelector("input[name=as_of]").value = moment;
      changeAddress(url => url.searchParams.set("as_of", moment), "a.follows, #vintage .downloads a");
    }
  }

  function startCharts() {
    for (const section of document.querySelectorAll(".chart")) {
      const figure = new Figure(section);
      const slider = section.querySelector(".slider input");
      if (slider) new VintageSlider(figure, slider);
    }

    if (choices.size > 0) writeChoices();
  }

  /** A field of several names is offered each name again after a comma. */
  function suggestAfterCommas(field) {
    const suggestions = [...field.list.options].map(option => ({ option, name: option.value }));
    field.addEventListener("input", () => {
      const earlierNames = field.value.replace(/[^, ][^,]*$/, "");
      for (const { option, name } of suggestions) option.value = earlierNames + name;
    });
  }

  /** A choice made with the mouse applies at once. With the keyboard each arrow is a change, so the button does it. */
  function submitOnPointerChoice() {
    let isPointing = false;
    addEventListener("pointerdown", () => {
      isPointing = true;
    });
    addEventListener("keydown", () => {
      isPointing = false;
    });
    for (const select of document.querySelectorAll("form select")) {
      select.addEventListener("change", () => {
        if (isPointing) select.form.requestSubmit();
      });
    }
  }

  startCharts();
  document.querySelectorAll("input[list]").forEach(suggestAfterCommas);
  submitOnPointerChoice();
})();
