// Writes what the server tells into the page. It computes nothing, and all that it writes is text.
const explorer = (() => {
  const find = (selector) => document.querySelector(selector);
  const told = {view: {}, map: {}, point: {}};
  let addressing, legend;

  function element(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  }

  function keyed(tag, [words, colour]) {
    const swatch = element("i");
    swatch.style.background = colour;
    return element(tag, swatch, words);
  }

  function paragraphs(selector, lines) {
    find(selector).replaceChildren(...lines.map((line) => element("p", line)));
  }

  // A picture of an earlier view fades, so that it is not taken for this one.
  function refresh() {
    for (const name of ["map", "point"]) {
      const section = find(`#${name}`), current = told[name].key === told.view[name];
      const absent = name === "map" && !told.view.mapped;
      const failure = absent ? "A map of outcomes needs two free parameters." : (current && told[name].failure) || "";
      section.classList.toggle("stale", !current);
      section.classList.toggle("failed", failure !== "" || (!current && Boolean(told[name].failure)));
      section.querySelector(".failure").textContent = failure;
      section.dataset.state = failure ? "failed" : !current ? "waiting" : told[name].final === false ? "coarse" : "done";
    }
    const state = find("#map").dataset.state;
    const waiting = told.map.status ? "Computing…" : "Computing… A new model is compiled first.";
    const status = {failed: "", waiting, coarse: `${told.map.status}. Refining…`, done: `${told.map.status}.`};
    find("#status").textContent = status[state];
  }

  function editing(open) {
    find("#editing").classList.toggle("shut", !open);
    find("#edit").setAttribute("aria-expanded", open);
  }

  const parts = {
    model({title, lines, remarks, states}) {
      editing(false);
      document.title = find("#title").textContent = title;
      find("#understood").textContent = lines.join("\n");
      paragraphs("#remarks", remarks);
      find("#states").replaceChildren(...states.map((state) => keyed("span", state)));
    },
    view({query, command}) {
      find("#hover").hidden = true;
      find("#command").textContent = command;
      clearTimeout(addressing); // a browser ignores an address that changes too often
      addressing = setTimeout(() => history.replaceState(null, "", `?${query}`), 100);
    },
    map({regions = []}) {
      if (legend === JSON.stringify(regions)) return;
      legend = JSON.stringify(regions);
      find("#regions").replaceChildren(...regions.map((region) => keyed("li", region)));
    },
    point({findings, table, legend}) {
      if (!table) return;
      paragraphs("#findings", findings);
      [find("#key img").src, find("#key img").alt] = legend;
      const rows = table.map((row, k) => element("tr", ...row.map((cell) => element(k ? "td" : "th", cell))));
      find("#attractors").replaceChildren(element("table", ...rows));
    },
    orbits({count, remarks}) {
      find("#hint").textContent = count ? remarks.join(" ") : "Click the portrait to start an orbit.";
      find("#states").hidden = !count;
      find("#course").dataset.orbits = count;
    },
    message({text, failed}) {
      find("#message").textContent = text;
      find("#message").classList.toggle("failed", failed);
    },
    file({name}, {bytes}) {
      const link = element("a");
      link.href = URL.createObjectURL(new Blob([bytes]));
      link.download = name;
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    },
  };

  function cellAt(value, low, width, log, cells) {
    const share = log ? Math.log(value / low) / Math.log1p(width / low) : (value - low) / width;
    return share >= 0 && share < 1 ? Math.floor(share * cells) : NaN;
  }

  function digits(value, width) {
    return value.toPrecision(Math.min(16, Math.max(4, 4 + Math.ceil(Math.log10(Math.abs(value) / width)))));
  }

  document.addEventListener("pointermove", ({clientX, clientY}) => {
    Object.assign(find("#hover").style, {left: `${clientX + 14}px`, top: `${clientY + 14}px`});
  });
  document.addEventListener("wheel", () => (find("#hover").hidden = true), {capture: true});
  find("#edit").addEventListener("click", () => editing(find("#editing").classList.contains("shut")));

  return {
    tell(name, facts, data) {
      told[name] = facts;
      parts[name](facts, data);
      refresh();
    },
    hover(cells, {x, y, event_name}) {
      let words;
      if (cells.image.length && event_name === "mousemove" && told.map.key === told.view.map) {
        const ranks = cells.image[0], side = Math.sqrt(ranks.length), [logX, logY] = cells.log[0];
        const across = cellAt(x, cells.x[0], cells.dw[0], logX, side);
        words = cells.words[0][ranks[cellAt(y, cells.y[0], cells.dh[0], logY, side) * side + across]];
      }
      find("#hover").hidden = !words;
      if (words) find("#hover").textContent = `${words}\n${digits(x, cells.dw[0])}, ${digits(y, cells.dh[0])}`;
    },
    tick(value) {
      const short = Number(value.toPrecision(15)), size = Math.abs(short);
      const text = size >= 1e5 || (size < 1e-3 && size > 0) ? short.toExponential() : `${short}`;
      return text.replace("+", "").replaceAll("-", "−");
    },
    lost() {
      parts.message({text: "The explorer has stopped. Start it again, and reload this page.", failed: true});
    },
  };
})();
