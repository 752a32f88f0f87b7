# shellcheck shell=bash disable=SC2154
# One task of a job array. shoal-study puts the #SBATCH lines above this text, and sets directory,
# member_list, modules, seconds and max_requeues.

cd "$directory" || exit 4

# When sbatch gets no answer, shoal-study may submit an array twice. The first to start does the work.
if [[ $1 == once ]]; then
  ln -sT "$SLURM_ARRAY_JOB_ID" "$member_list.job" 2>/dev/null
  owner=$(readlink "$member_list.job")
  if [[ $owner && $owner != "$SLURM_ARRAY_JOB_ID" ]]; then exit 0; fi
  shift
fi

member=$(sed -n "$((SLURM_ARRAY_TASK_ID + 1))p" "$member_list")
cd "members/${member:?}" || exit 4
exec >>log.txt 2>&1
rm -f exit_status

task=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
requeues=${SLURM_RESTART_COUNT:-0}
pauses=(1 2 4 8 15 15 15 30 30)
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

# srun would apply the job's --export again, and so keep from the ranks what the modules have set.
export SLURM_EXPORT_ENV=ALL

summary() { cat output/summary.json 2>/dev/null; }
before=$(summary)
status=75
for pause in "${pauses[@]}" 0; do
  ((signals == 0)) || break
  logged=$(wc -c <log.txt)
  bash run.sh -time_wall_limit "$((seconds > SECONDS ? seconds - SECONDS : 1))" &
  launcher=$!
  # A signal ends the wait, but not yet the run.
  while kill -0 "$launcher" 2>/dev/null; do wait "$launcher"; done
  wait "$launcher"
  status=$?
  launcher=''
  # srun too needs the controller, before it starts any rank.
  unanswered='^srun: error: Unable to (confirm allocation|create step).*(timed out|contact|Zero Bytes)'
  if ((status == 0)) || ! tail -c "+$((logged + 1))" log.txt | grep -qE "$unanswered"; then break; fi
  sleep "$pause"
done

# After a signal a launcher's exit status is not always that of the ranks, so ask the run itself.
after=$(summary)
[[ $after =~ \"status\":\ *\"([a-z]+)\" ]]
outcome=${BASH_REMATCH[1]}
if [[ $outcome == finished ]]; then finish 0; fi
if [[ $after == "$before" ]]; then outcome=''; fi
if [[ $outcome == failed ]] || { [[ $outcome != stopped ]] && ((signals == 0)); }; then
  finish "$status"
fi

if ((requeues >= max_requeues)); then
  echo "== not requeued: slurm.max_requeues is $max_requeues; submit the study again to go on"
  finish 75
fi

# A busy controller fails to answer now and then. Each attempt asks for the state anew, since
# requeueing would bring back a job that its owner has just cancelled.
echo 75 >exit_status
unset "${!SQUEUE_@}"
for pause in "${pauses[@]}" 0; do
  if state=$(squeue --noheader --jobs="$task" --format=%T); then
    if [[ $state != RUNNING ]]; then
      echo "== SLURM is ending the job, so it does not requeue itself"
      finish 75
    fi
    echo "== requeueing"
    refusal=$(scontrol requeue "$task" 2>&1) && finish 75
    printf '%s\n' "$refusal"
    if [[ $refusal == *disabled* || $refusal == *denied* ]]; then break; fi
  fi
  sleep "$pause"
done
echo "== SLURM did not requeue the job; submit the study again to go on"
finish 75
