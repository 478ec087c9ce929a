// Brings a page to life: its charts with their legends and keys, the slider through vintages, and an address that follows each choice.
"use strict";

(() => {
  const choices = new URLSearchParams(location.hash.includes("=") ? location.hash.slice(1) : "");

  function changeAddress(change, links = "a.follows") {
    const changed = address => {
      const url = new URL(address);
      change(url);
      return url.href;
    };
    history.replaceState(null, "", changed(location.href));
    for (const link of document.querySelectorAll(links)) link.href = changed(link.href);
  }

  function choose(name, value) {
    choices.set(name, value);
    changeAddress(url => url.hash = choices);
  }

  class Figure {
    hidden = new Set();
    cursor = { seriesIndex: 0, dataIndex: -1 };

    constructor(section) {
      [this.plot, this.legend, this.chooser, this.spoken, this.bands, this.ranges] =
        [".plot", ".legend", ".frames", ".spoken", ".bands input", ".ranges"].map(part => section.querySelector(part));
      this.spec = JSON.parse(section.querySelector("script").textContent);
      const chosen = this.spec.frames.findIndex(frame => frame.label === choices.get(section.id));
      if (this.chooser && chosen >= 0) this.chooser.selectedIndex = chosen;
      this.zoom = /^([\d.]+)-([\d.]+)$/.exec(choices.get(`${section.id}-zoom`))?.slice(1).map(Number) ?? [0, 100];
      if (this.bands) this.bands.checked = choices.get(`${section.id}-bands`) === "true";
      if (this.spec.kind === "bars") this.plot.style.height = `${28 * this.frame.lines[0].points.length + 40}px`;
      if (this.spec.kind === "heat") this.plot.style.height = "440px";

      this.chart = echarts.init(this.plot, null, { renderer: this.spec.kind === "heat" ? "canvas" : "svg" });
      this.chart.on("click", hit => hit.event?.zrByTouch || this.open(hit));
      this.plot.addEventListener("keydown", event => this.step(event));
      this.plot.addEventListener("blur", () => this.chart.dispatchAction({ type: "hideTip" }));
      this.chooser?.addEventListener("change", () => {
        choose(section.id, this.frame.label);
        this.show();
      });
      this.bands?.addEventListener("change", () => {
        choose(`${section.id}-bands`, this.bands.checked);
        this.draw();
      });
      for (const button of this.ranges.children) button.addEventListener("click", () => this.chart.dispatchAction({ type: "dataZoom", start: this.startOf(button), end: 100 }));
      this.chart.on("datazoom", ({ start, end }) => {
        this.zoom = [start, end];
        this.markRange();
        this.chart.setOption({ xAxis: Charts.timeLabels(this.shown, this.zoom, this.plot.clientWidth) });
        clearTimeout(this.settling);
        this.settling = setTimeout(() => choose(`${section.id}-zoom`, `${start.toFixed(2)}-${end.toFixed(2)}`), 200);
      });
      this.show();
      new ResizeObserver(() => {
        if (this.chart.getWidth() === this.plot.clientWidth) return;
        this.chart.resize();
        this.draw();
      }).observe(this.plot);
    }

    get frame() { return this.spec.frames[this.chooser?.selectedIndex ?? 0]; }

    get shown() { return this.frame.lines.filter(line => !this.hidden.has(line.name) && (line.stroke !== "band" || this.bands?.checked !== false)); }

    /** Where the years that a button names begin, in percent of the whole. */
    startOf(button) {
      const [from, to] = Charts.span(this.shown);
      return button.value ? Math.max(0, 100 - 100 * button.value / (to - from)) : 0;
    }

    markRange() {
      this.ranges.hidden = !Charts.isLong(this.spec, this.shown);
      for (const button of this.ranges.hidden ? [] : this.ranges.children) {
        const start = this.startOf(button);
        button.hidden = start === 0 && button.value !== "";
        button.ariaPressed = Math.abs(start - this.zoom[0]) < 0.01 && this.zoom[1] === 100;
      }
    }

    /** Draws the frame, with a button for each name that hides and shows its lines. */
    show() {
      const named = this.frame.lines.filter((line, index, all) => all.findIndex(other => other.name === line.name) === index);
      this.legend.replaceChildren(...(named.length < 2 ? [] : named).map(line => {
        const button = Charts.element("button", Charts.swatch(line), line.name);
        button.ariaPressed = !this.hidden.has(line.name);
        button.addEventListener("click", () => {
          if (!this.hidden.delete(line.name)) this.hidden.add(line.name);
          button.ariaPressed = !this.hidden.has(line.name);
          this.draw();
        });
        return button;
      }));
      this.draw();
    }

    draw() {
      this.option = Charts.option(this.spec, this.frame, this.shown, this.zoom, this.plot.clientWidth);
      this.chart.setOption(this.option, true);
      Charts.spreadLabels(this.chart, this.option);
      this.markRange();
    }

    /** Left and right move along a line, up and down between lines, and Enter opens the record at the point. */
    step(event) {
      if (event.key === "Enter") return this.open(this.cursor);
      const [along, across] = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key] ?? [];
      if (along === undefined || this.shown.length === 0) return;
      event.preventDefault();
      const wrap = (index, count) => (index + count) % count;
      const seriesIndex = wrap(this.cursor.seriesIndex + across, this.shown.length);
      const count = this.shown[seriesIndex].points.length;
      if (count === 0) return void (this.cursor.seriesIndex = seriesIndex);
      this.cursor = { seriesIndex, dataIndex: wrap(Math.min(this.cursor.dataIndex, count - 1) + along + (this.cursor.dataIndex < 0 && along <= 0 ? 1 : 0), count) };
      this.chart.dispatchAction({ type: "showTip", ...this.cursor });
      this.spoken.textContent = [...this.option.tooltip.formatter(this.cursor).children ?? []].map(row => row.textContent).join(", ");
    }

    open({ seriesIndex, dataIndex }) {
      const id = this.spec.kind === "lines" && this.shown[seriesIndex]?.points[dataIndex]?.[3];
      if (!id || !this.spec.record) return;
      const url = new URL(this.spec.record, location.href);
      url.searchParams.set("id", id);
      location.assign(url);
    }
  }

  /** Fetches the vintage under the slider, one at a time, so that a drag neither floods the server nor ends on a stale reply. */
  function slide(figure, slider) {
    const vintages = JSON.parse(slider.dataset.vintages);
    const output = slider.closest("label").querySelector("output");
    let [drawn, isFetching] = [slider.value, false];
    slider.ariaValueText = output.textContent;

    async function draw(index) {
      const [moment, label] = vintages[index];
      const reply = await fetch(new URL(`${slider.dataset.values}&as_of=${encodeURIComponent(moment)}`, location.origin), { cache: "no-cache" });
      const answer = await reply.json();
      if (!reply.ok) throw new Error(answer.detail);
      Object.assign(figure.frame.lines.at(-1), { name: slider.dataset.name.replace("…", label), points: answer.rows.map(row => [row.period, row.value]) });
      figure.show();
      drawn = index;
    }

    slider.addEventListener("input", async () => {
      output.textContent = slider.ariaValueText = vintages[slider.value][1];
      if (isFetching) return;
      isFetching = true;
      try {
        while (drawn !== slider.value) await draw(slider.value);
      } catch (failure) {
        output.textContent += ` (${failure.message})`;
      } finally {
        isFetching = false;
      }
    });
    slider.addEventListener("change", () => {
      const [moment] = vintages[slider.value];
      document.querySelector("input[name=as_of]").value = moment;
      changeAddress(url => url.searchParams.set("as_of", moment), "a.follows, #vintage .downloads a");
    });
  }

  for (const section of document.querySelectorAll(".chart")) {
    const [figure, slider] = [new Figure(section), section.querySelector(".slider input")];
    if (slider) slide(figure, slider);
  }
  if (choices.size > 0) changeAddress(url => url.hash = choices);

  // A field of several names is offered each name again after a comma.
  for (const field of document.querySelectorAll("input[list]")) {
    const names = [...field.list.options].map(option => [option, option.value]);
    field.addEventListener("input", () => names.forEach(([option, name]) => option.value = field.value.replace(/[^, ][^,]*$/, "") + name));
  }

  // A choice made with the mouse applies at once. With the keyboard each arrow is a change, so the button is waited for.
  let isPointing = false;
  addEventListener("pointerdown", () => isPointing = true);
  addEventListener("keydown", () => isPointing = false);
  for (const select of document.querySelectorAll("form select")) select.addEventListener("change", () => isPointing && select.form.requestSubmit());
})();
