use portolan_layers::{Interrupt, Workers, catch_panic, checkpoint};

#[test]
fn interrupt_ends_a_long_job_of_its_own_pool_alone() {
    let (interrupt, other) = (Interrupt::default(), Workers::new(1).unwrap());
    let stopped = Workers::interruptible(1, interrupt.clone()).unwrap();
    let (sender, receiver) = std::sync::mpsc::channel();
    stopped.spawn(move || {
        sender.send(Ok(())).unwrap();
        sender.send(catch_panic(|| (0..u64::MAX).for_each(|_| checkpoint()))).unwrap();
    });
    assert_eq!(receiver.recv().unwrap(), Ok(()));
    interrupt.raise();
    assert_eq!(receiver.recv().unwrap(), Err("interrupted".into()));
    assert_eq!(other.run(|| catch_panic(checkpoint)), Ok(()));
}
