async () => {
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    for (const table of document.querySelectorAll("table")) {
        const room = table.parentElement.clientWidth / table.getBoundingClientRect().width;
        if (room < 1) table.style.zoom = room * 0.98;
    }
    // What is short stays on one page. What is long may break, so as to leave no large gap.
    for (const block of document.querySelectorAll(".bi-table, table, .admonition, .highlight")) {
        const tallest = block.matches(".admonition, .highlight") ? 240 : 480;
        if (block.getBoundingClientRect().height < tallest) block.style.breakInside = "avoid";
    }
}
