"""`kinlib demo` in a browser: every figure by name, filling the screen, with no code."""

from playwright.sync_api import expect

from tests.browser.lab import MARKS, wait_for_change


def test_every_figure_is_in_the_menu_fills_the_screen_and_follows_its_slider(demo):
    title, shown = demo.locator(".kinlib-title"), demo.locator(".kinlib-figure")
    expect(title).to_have_text("Holding a load")
    demo.keyboard.press("PageDown")
    expect(title).to_have_text("A tiny oval")
    assert "import" not in demo.locator("body").inner_text()
    demo.reload()
    expect(title).to_have_text("A tiny oval")
    expect(title).to_have_attribute("aria-busy", "false")
    expect(shown.get_by_role("button", name="On the oval")).to_be_visible()

    buttons = demo.locator(".kinlib-row button").all()
    assert len(buttons) > 60
    for button in buttons:
        previous = shown.element_handle()
        expect(button).to_be_hidden()
        demo.get_by_role("button", name="Slides").click()
        expect(button).to_be_in_viewport()
        name = button.inner_text().split(". ", 1)[1]
        button.click()
        demo.wait_for_function("node => !node.isConnected", arg=previous)
        expect(title).to_have_text(name)
        slider = shown.get_by_role("slider").first
        slider.hover()  # waits until the controls have been laid out
        track, drawing = slider.bounding_box(), shown.locator("image").bounding_box()
        assert drawing["width"] * drawing["height"] > 0.55 * 1920 * 1080, name
        expect(shown.locator(".kinlib-buttons")).to_be_in_viewport(ratio=1)

        before = shown.evaluate(MARKS)
        share = 0.85 if slider.evaluate("s => s.value - s.min < s.max - s.value") else 0.15
        demo.mouse.click(track["x"] + share * track["width"], track["y"] + track["height"] / 2)
        wait_for_change(shown, before)
