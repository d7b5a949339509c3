// The search of the site. MkDocs's own fetches its index, which a browser refuses to a page that
// was opened from a folder. This one loads the index as a script.

function loadScript(name) {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = `${base_url}/search/${name}`;
    script.onload = resolve;
    script.onerror = reject;
    document.head.append(script);
  });
}

function resultOf(section) {
  const article = document.createElement("article");
  article.innerHTML = "<h3><a></a></h3><p></p>";
  const link = article.querySelector("a");
  link.href = `${base_url}/${section.location}`;
  link.textContent = section.title;
  article.querySelector("p").textContent = section.text.slice(0, 200);
  return article;
}

async function startSearch(input, results) {
  await Promise.all([loadScript("lunr.js"), loadScript("search_index.js")]);
  const sections = window.searchIndex.docs;
  const index = lunr(function () {
    this.field("title", { boost: 10 });
    this.field("text");
    sections.forEach((section, id) => this.add({ ...section, id }));
  });
  function show() {
    // As plain terms, since lunr's syntax would misread "lines:4" and "--save".
    const found = index.query((query) => query.term(lunr.tokenizer(input.value)));
    results.replaceChildren(...found.map((hit) => resultOf(sections[hit.ref])));
    if (!found.length) results.textContent = "No results found.";
  }
  input.value = new URLSearchParams(location.search).get("q") ?? "";
  input.addEventListener("input", show);
  show();
}

window.addEventListener("load", () => {
  const input = document.getElementById("mkdocs-search-query");
  if (input) startSearch(input, document.getElementById("mkdocs-search-results"));
});
