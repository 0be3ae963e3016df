package dev.portfolio.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.NlWriter;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;

/** The page in headless Chromium. Screenshots of each state are left in target/screenshots. */
class WebPageTest extends WithDaemon {
    /** Selenium warns that it has no DevTools bindings, which these tests do not use. */
    private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

    private static ChromeDriver browser;

    @BeforeEach
    void openThePage() {
        if (browser == null) {
            browser = launch();
        }
        resize(1280, 860, false);
        browser.get(http.url());
        browser.executeScript("sessionStorage.clear()");
        browser.navigate().refresh();
    }

    private static ChromeDriver launch() {
        SELENIUM.setLevel(Level.SEVERE);
        ChromeOptions options = new ChromeOptions()
                .setBinary(Programs.find("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
                .setExperimentalOption(
                        "prefs",
                        Map.of(
                                "download.default_directory",
                                home.resolve("downloads").toString(),
                                "profile.default_content_setting_values.automatic_downloads",
                                1));
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        return new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Programs.find("chromedriver").toFile())
                        .build(),
                options);
    }

    @AfterEach
    void noScriptFailedOrBrokeThePolicy() {
        if (browser != null) {
            assertThat(browser.manage().logs().get("browser").getAll())
                    .allMatch(entry -> entry.getMessage().matches(".*(Failed to load resource|net::ERR_).*")
                            || entry.getLevel().intValue() < Level.WARNING.intValue());
        }
    }

    @AfterAll
    static void closeTheBrowser() {
        if (browser != null) {
            browser.quit();
        }
    }

    @Test
    void aPlannerSubmitsWatchesSearchesStopsAndDownloadsFromTheKeyboard() throws IOException {
        type("wrong", Keys.ENTER);
        awaitText("#sign-in-error", "did not accept");
        screenshot("sign-in");
        signIn();
        awaitText("#jobs-empty", "No jobs yet");
        screenshot("empty");

        find("#files")
                .sendKeys(Files.writeString(home.resolve("notes.nl"), "not a model")
                        .toString());
        press("submit-button");
        awaitText("#submit-error", "notes.nl");

        new NlWriter(Models.ENDLESS.parse()).save(home.resolve("depots.nl"));
        find("#files").sendKeys(home.resolve("depots.nl") + "\n" + home.resolve("depots.col"));
        press("submit-button");
        Eventually.passes(() -> assertThat(all("#chart circle")).isNotEmpty());
        awaitText("#cores", "1 of 1 core in use");
        awaitText("#solution-count", "90 of 90 variables");
        Eventually.passes(() -> assertThat(all("#statistics tbody tr")).isNotEmpty());
        awaitText("#facts", "gap ");
        screenshot("job");

        tabTo("search");
        type("DEPOT42");
        awaitText("#solution tbody", "open[depot42]");
        assertThat(all("#solution tbody tr")).hasSize(1);
        press("stop");
        awaitText("#job-state", "stopped");
        type(Keys.TAB, Keys.ENTER);
        Eventually.passes(
                () -> assertThat(home.resolve("downloads/depots.sol")).content().contains("feasible solution"));
    }

    @Test
    void aDroppedModelWithMarkupInItsNamesIsShownAsTextOnAPhone() throws IOException {
        resize(390, 760, true);
        signIn();
        NlSource model = Models.small("<img src=x onerror=alert(1)>", "litres_".repeat(12));
        browser.executeScript("""
                const dataTransfer = new DataTransfer();
                dataTransfer.items.add(new File([arguments[0]], "<b>plan.nl"));
                dataTransfer.items.add(new File([arguments[1]], "<b>plan.col"));
                document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
                """, new String(model.bytes(), UTF_8), model.columnText());
        find("#submit-button").click();
        awaitText("#solution tbody", "<img src=x onerror=alert(1)>");
        awaitText("#job-name", "<b>plan");
        assertFitsThePhone("phone-job");
        assertThat(all("#solution td, #rows td:nth-child(-n+2)"))
                .allMatch(cell -> cell.getRect().getX() + cell.getRect().getWidth() <= 390);

        http.submit(Models.SMALL, "name=tomorrow", "not-before=2999-01-01T22:00");
        find("#job > a").click();
        awaitText("#jobs", "tomorrow");
        assertThat(all("main b, main img")).isEmpty();
        assertFitsThePhone("phone-queue");

        browser.get(http.url() + "/#/jobs/nothing");
        awaitText("#job-error", "no job");
    }

    @Test
    void thePageSaysWhenTheDaemonIsAwayAndGoesOnWhenItIsBack() throws IOException {
        String id = http.submit(Models.ENDLESS, "time=1h");
        signIn();
        awaitText("#jobs", "running");
        screenshot("queue");
        find("#jobs a").click();
        Eventually.passes(() -> assertThat(all("#chart circle")).isNotEmpty());
        daemon.close();
        awaitText("#offline", "Reconnecting");
        find("#stop").click();
        awaitText("#job-error", "could not be reached");
        screenshot("reconnecting");

        daemon = new DaemonProcess(
                home, "--cores", "1", "--port", "" + URI.create(http.url()).getPort());
        int incumbents = daemon.http().stop(id).path("incumbents").asInt();
        awaitText("#job-state", "stopped");
        Eventually.passes(() -> assertThat(all("#chart circle")).hasSize(incumbents));
        assertThat(find("#offline").isDisplayed()).isFalse();
        assertThat(find("#job-error").isDisplayed()).isFalse();
    }

    @Test
    void aJobWithoutAPlanIsNotShownAsASuccess() throws IOException {
        String good = http.submit(Models.SMALL, "name=plant");
        http.await(good, "finished");
        http.await(http.submit(Models.infeasible(), "name=plant"), "finished");
        String cancelled = http.submit(Models.SMALL, "not-before=2999-01-01T00:00Z");
        http.stop(cancelled);
        http.submit(Models.SMALL, "name=later", "priority=7", "not-before=2999-01-02T00:00Z");
        http.submit(Models.SMALL, "name=sooner", "not-before=2999-01-01T00:00Z");
        signIn();
        Eventually.passes(() -> assertThat(all("#jobs .badge"))
                .map(WebElement::getText)
                .containsExactly("queued", "queued", "cancelled", "infeasible", "finished"));
        assertThat(all("#jobs tbody tr").get(1).getText()).containsSubsequence("later", "no. 2", " 7 ");
        screenshot("outcomes");

        all("#jobs a").get(3).click();
        awaitText("#explanation pre", "reach");
        awaitText("#last-plan", good);
        awaitText("#job-advice", "portfolio explain");
        assertThat(find("#facts").getText()).doesNotContain("Bound");
        screenshot("explanation");

        browser.get(http.url() + "/#/jobs/" + cancelled);
        awaitText("#facts", "never ran");
        assertThat(find("#job").getText()).doesNotContainIgnoringCase("solution");
    }

    @Test
    void aNamedJobIsComparedWithThePreviousOneDownloadedAndRunAgain() throws IOException {
        String yesterday = http.submit(Models.loading(2.5, "old"), "name=Plant 7");
        http.await(yesterday, "finished");
        signIn();
        Path model = saved(Models.loading(4.25));
        find("#files").sendKeys(model + "\n" + saved(Models.SMALL));
        awaitText("#submit-error", "Choose one of loading.nl, small.nl");
        awaitText("#chosen", "Drop a model");

        find("#files")
                .sendKeys(Files.writeString(home.resolve("monday.csv"), "name,value\ncrates,1\npallets,2\n")
                        .toString());
        find("#files").sendKeys(model + "\n" + home.resolve("loading.col") + "\n" + home.resolve("loading.row"));
        find("#name").sendKeys("Plant 7");
        find("#submit summary").click();
        find("[name=target]").sendKeys("-99");
        find("[name=priority]").sendKeys("3");
        find("#settings").sendKeys("seed=5");
        press("submit-button");
        awaitText("#job-state", "finished");
        awaitText("#changes-title", yesterday);
        Eventually.passes(() -> assertThat(all("#changes tbody tr"))
                .map(WebElement::getText)
                .containsExactly("crates 2 → 4 integer", "litres 0.5 → 0.25 continuous", "old 0 → – removed"));
        awaitText("#log", "The job finished: optimal");
        awaitText("#job-warnings", "pallets");
        awaitText("#audit", "seed=5");
        screenshot("changes");

        press("model");
        Eventually.passes(() -> assertThat(home.resolve("downloads/Plant 7.nl")).hasSameBinaryContentAs(model));
        Eventually.passes(() ->
                assertThat(home.resolve("downloads/Plant 7.col")).content().contains("crates"));
        press("again");
        awaitText("#chosen", "The model of job");
        awaitText("#inherited", "target=-99");
        assertThat(all("[name=target], [name=priority], #settings"))
                .map(field -> field.getDomProperty("value"))
                .containsOnly("");
        press("submit-button");
        awaitText("#changes-count", "No value has changed");
        awaitText("#job-name", "Plant 7");
        assertThat(http.get("/api/jobs")).hasSize(3);

        find("#compared option[value='" + yesterday + "']").click();
        awaitText("#families", "crates 1 of 1 2 → 4");
        find("#only").sendKeys("nothing");
        awaitText("#changes-count", "No variable matches");
    }

    @Test
    void aFinishedJobShowsAndDownloadsItsRowsWithTheirDuals() throws IOException {
        String id = http.submit(Models.loading(2.5), "name=priced");
        signIn();
        browser.get(http.url() + "/#/jobs/" + id);
        Eventually.passes(() -> assertThat(all("#rows tbody tr"))
                .map(WebElement::getText)
                .containsExactly("room 2.5 -1 0 – 2.5", "some 2 0 1 1 –"));
        screenshot("rows");

        tabTo("binding");
        type(Keys.SPACE);
        awaitText("#rows-count", "1 of 2 rows");
        type(Keys.TAB, "some");
        awaitText("#rows-count", "No row matches");
        type(Keys.TAB, Keys.ENTER);
        Eventually.passes(() ->
                assertThat(home.resolve("downloads/priced.rows.csv")).content().contains("room,,2.5,2.5,0,-1"));
        awaitText("#job-state", "finished");
        find("[data-format=report]").click();
        Eventually.passes(() ->
                assertThat(home.resolve("downloads/priced.html")).content().contains("optimal"));
    }

    private static void signIn() {
        type(http.token(), Keys.ENTER);
        awaitText("#cores", "in use");
    }

    private static void assertFitsThePhone(String name) throws IOException {
        screenshot(name);
        assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
                .isLessThanOrEqualTo(390);
    }

    private static void resize(int width, int height, boolean mobile) {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", mobile));
    }

    private static void tabTo(String id) {
        for (int presses = 0; !id.equals(browser.executeScript("return document.activeElement.id")); presses++) {
            assertThat(presses).as("presses of Tab to reach " + id).isLessThan(40);
            type(Keys.TAB);
        }
    }

    private static void press(String id) {
        tabTo(id);
        type(Keys.ENTER);
    }

    private static void type(CharSequence... keys) {
        new Actions(browser).sendKeys(keys).perform();
    }

    private static void awaitText(String selector, String text) {
        Eventually.passes(() -> assertThat(find(selector).getText()).contains(text));
    }

    private static WebElement find(String selector) {
        return browser.findElement(By.cssSelector(selector));
    }

    private static List<WebElement> all(String selector) {
        return browser.findElements(By.cssSelector(selector));
    }

    private static void screenshot(String name) throws IOException {
        Path folder = Files.createDirectories(Path.of("target", "screenshots"));
        Files.write(folder.resolve(name + ".png"), browser.getScreenshotAs(OutputType.BYTES));
    }
}
