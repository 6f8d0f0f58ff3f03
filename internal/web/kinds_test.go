package web_test

import (
	"fmt"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
)

// pixelsOf counts the pixels of the map that have one of the page's colours.
func pixelsOf(p *tab, colour string) int {
	p.tb.Helper()
	return evaluate[int](p, `((probe) => {
		probe.fillStyle = getComputedStyle(document.body).getPropertyValue(`+literal("--"+colour)+`);
		probe.fillRect(0, 0, 1, 1);
		const wanted = probe.getImageData(0, 0, 1, 1).data;
		let count = 0;
		for (const canvas of document.querySelectorAll('.surface canvas')) {
			probe.canvas.width = canvas.width;
			probe.canvas.height = canvas.height;
			probe.drawImage(canvas, 0, 0);
			const { data } = probe.getImageData(0, 0, canvas.width, canvas.height);
			for (let i = 0; i < data.length; i += 4) if (data[i + 3] > 150 && [0, 1, 2].every((c) => Math.abs(data[i + c] - wanted[c]) < 4)) count++;
		}
		return count;
	})(document.createElement('canvas').getContext('2d', {willReadFrequently: true}))`)
}

func TestADirectedWeightedFileShowsArrowsAndWeights(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	log := "source,target,weight,step\n"
	for step := 1; step <= 3; step++ {
		log += fmt.Sprintf("ada,bo,%d00,%[1]d\nbo,cy,7,%[1]d\ncy,bo,2,%[1]d\n", step)
	}
	p := open(t, s.URL, "")
	p.choose("trade.csv", log)
	p.click("button", "Keep the weights")
	p.click("label", "Closed form model")
	p.click("label", "Directed")
	p.see(".reading", "3 links a step")
	p.click("button", "Import 3 steps")
	p.see(".network-head", "Directed · Weighted")
	p.click(".tabs a", "Map")
	p.see(".about", "Heavier links")

	p.visit("#/networks/trade/top?kind=ending&node=bo")
	p.see("th", "Weight if linked")
	p.see("td", "← ada")
	p.click("label", "Outgoing")
	p.until(`document.querySelectorAll('tbody tr').length === 1`)
	p.see("td", "→ cy")

	p.visit("#/networks/trade/pair?source=bo&target=ada")
	p.see(".forecast", "Never linked")
	p.settle()
	p.click("a", "See the reverse")
	p.see(".forecast h2", "ada → bo")
	want := servertest.Decode[client.Forecast](s.Get("/v1/networks/trade/probability?source=ada&target=bo"))
	if shown := evaluate[float64](p, `Number(document.querySelector('.headline').value)`); shown != want.Probability {
		t.Errorf("the page holds %v, but the API says %v", shown, want.Probability)
	}
	p.see(".forecast", fmt.Sprintf("Weight%.3g if they link", want.Weight.Median))
	p.see("h2", "Weights")
	p.see(".shares", "that leaves "+p.texts(".headline")[0]+" for this direction")
}

func TestTheTwoSidesHaveTwoColours(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	p := open(t, s.URL, "")
	p.choose("films.csv", "source,target\n1,1\n1,2\n2,2\n3,1\n")
	p.click("label", "Two-sided")
	p.see(".reading", "5 nodes")
	p.click("button", "Import as one snapshot")
	p.click(".tabs a", "Map")
	p.see(".about", "Right side")
	p.settle()
	if left, right := pixelsOf(p, "left"), pixelsOf(p, "right"); left < 20 || right < 20 {
		t.Errorf("the map has %d pixels of the left side's colour, and %d of the right's", left, right)
	}
}

func TestALosingModelCanBeSwitchedOnThePage(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	for step := range 12 { // no link lasts, which the closed form cannot express
		s.Load("net", fmt.Sprintf(`{"edges":[["a","b%d"],["c","d%[1]d"],["a","d%[1]d"]],"nodes":["b0","b1","d0","d1"]}`, step%2))
	}
	p := open(t, s.URL, "")
	p.see(".badge", "Worse than the baseline")
	p.visit("#/networks/net/model")
	p.see(".notice", "linkcast set net --model adaptive")
	p.click(".notice button", "Switch to the adaptive model")
	p.see(".network-head", "Adaptive model")
	p.settle()
	p.click("button", "Switch to the closed form model")
	p.see(".network-head", "Closed form model")
}
