use portolan_layers::*;

use crate::support::*;

fn count(report: &LayerReport, state: ChunkState) -> usize {
    report.chunks.iter().filter(|chunk| chunk.1 == state).count()
}

#[test]
fn manual_layers_read_and_are_read_by_the_workers_layers() {
    let mut graph = LayerGraph::new(Space::cylinder(50.0));
    let ones = graph.add(LayerSpec::new("ones", 10.0), func(|_| Ok(1))).unwrap();
    let sums = graph.add_manual::<i32>(LayerSpec::new("sums", 10.0)).unwrap();
    let total = |context: &Context<i32>, layer| -> Result<i32, ChunkError> {
        Ok(context.chunks(layer, context.bounds().grown(5.0))?.map(|it| it.value).sum())
    };
    let top = graph.add(LayerSpec::new("top", 10.0), func(move |it| total(it, sums))).unwrap();
    graph.add_provider(sums, ones, 5.0).unwrap();
    graph.add_provider(top, sums, 5.0).unwrap();

    let mut scheduler = Scheduler::new(graph, 2).unwrap();
    scheduler.set_interests(&[at(top, 5.0, 5.0, 0.0)]).unwrap();
    work_until_settled(&mut scheduler, |task| {
        let sum = total(&task.context(), ones).unwrap();
        task.finish(sum, 100);
    });
    assert_eq!(scheduler.chunk(top, Coord::new(0, 0)).as_deref(), Some(&81));

    let reports = report(&scheduler);
    let figures = |it: &LayerReport| (count(it, ChunkState::Ready), it.timing.count, it.bytes);
    assert_eq!(
        reports.iter().map(figures).collect::<Vec<_>>(),
        [(25, 25, 100), (9, 9, 900), (1, 1, 4)]
    );
}

#[test]
fn tasks_come_nearest_first_and_show_in_reports() {
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let layer = graph.add_manual::<()>(LayerSpec::new("manual", 10.0)).unwrap();
    let mut scheduler = Scheduler::new(graph, 1).unwrap();
    scheduler.set_interests(&[at(layer, 5.0, 5.0, 8.0)]).unwrap();
    let first = next_task(&mut scheduler);
    assert_eq!(first.key().coord, Coord::new(0, 0));
    let states = [ChunkState::Queued, ChunkState::Generating, ChunkState::Ready];
    assert_eq!(states.map(|state| count(&report(&scheduler)[0], state)), [8, 1, 0]);
}

#[test]
fn dropped_task_fails_only_its_chunk() {
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let layer = graph.add_manual::<()>(LayerSpec::new("manual", 10.0)).unwrap();
    let mut scheduler = Scheduler::new(graph, 1).unwrap();
    scheduler.set_interests(&[at(layer, 5.0, 5.0, 8.0)]).unwrap();
    let events = work_until_settled(&mut scheduler, |task| {
        if task.key().coord != Coord::new(1, 0) {
            task.finish((), 0);
        }
    });
    assert_eq!(ready(&events).len(), 8);
    assert_eq!(failures(&events).iter().map(|it| it.coord).collect::<Vec<_>>(), [Coord::new(1, 0)]);
}
