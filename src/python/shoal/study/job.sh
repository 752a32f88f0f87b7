# shellcheck shell=bash disable=SC2154
# One task of a job array. shoal-study puts the #SBATCH lines above this text, and sets directory,
# member_list, modules, seconds and max_requeues.

cd "$directory" || exit 4
member=$(sed -n "$((SLURM_ARRAY_TASK_ID + 1))p" "$member_list")
cd "members/${member:?}" || exit 4
exec >>log.txt 2>&1
rm -f exit_status

task=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
requeues=${SLURM_RESTART_COUNT:-0}
echo "== launch $((requeues + 1)) of job $task, $(date)"

finish() {
  echo "$1" >exit_status
  exit "$1"
}

# SIGUSR1 is the one signal that both srun and mpiexec pass on to the ranks.
launcher='' signals=0
# shellcheck disable=SC2317 # the trap calls it
stop_run() {
  signals=$((signals + 1))
  if [[ $launcher ]]; then kill -USR1 "$launcher" 2>/dev/null; fi
}
trap stop_run USR1 TERM INT

if ((${#modules[@]})); then
  # `module` is a shell function, which a job does not always inherit.
  for file in "$MODULESHOME/init/bash" /etc/profile; do
    # shellcheck source=/dev/null
    if ! type module >/dev/null 2>&1 && [[ -r $file ]]; then source "$file"; fi
  done
  module load "${modules[@]}" || finish 2
fi

summary() { cat output/summary.json 2>/dev/null; }
before=$(summary)
status=75
if ((signals == 0)); then
  bash run.sh -time_wall_limit "$((seconds > SECONDS ? seconds - SECONDS : 1))" &
  launcher=$!
  # A signal ends the wait, but not yet the run.
  while kill -0 "$launcher" 2>/dev/null; do wait "$launcher"; done
  wait "$launcher"
  status=$?
  launcher=''
fi

# After a signal a launcher's exit status is not always that of the ranks, so ask the run itself.
after=$(summary)
[[ $after =~ \"status\":\ *\"([a-z]+)\" ]]
outcome=${BASH_REMATCH[1]}
if [[ $outcome == finished ]]; then finish 0; fi
if [[ $after == "$before" ]]; then outcome=''; fi
if [[ $outcome == failed ]] || { [[ $outcome != stopped ]] && ((signals == 0)); }; then
  finish "$status"
fi

# Requeueing would bring back a job that its owner has just cancelled.
unset "${!SQUEUE_@}"
if [[ $(squeue --noheader --jobs="$task" --format=%T) != RUNNING ]]; then
  echo "== SLURM is ending the job, so it does not requeue itself"
elif ((requeues >= max_requeues)); then
  echo "== not requeued: slurm.max_requeues is $max_requeues; submit the study again to go on"
else
  echo "== requeueing"
  scontrol requeue "$task" || echo "== SLURM refused; submit the study again to go on"
fi
finish 75
